import { readFile } from 'node:fs/promises';
import { ensureBuilt } from '../../scripts/ensure-built.js';
import { describeWithBrowser, launchBrowser } from '../support/browser.js';
import { eventually, useGateway } from '../support/gateway.js';
import { Visitor } from './visitor.js';

describeWithBrowser('the demo in a browser', () => {
  let browser;
  let user;
  let page;

  beforeAll(async () => {
    await ensureBuilt();
    browser = await launchBrowser();
  }, 300_000);
  const gateway = useGateway({ timing: { stuckAfterMs: 300 } });
  afterAll(() => browser?.close());

  beforeEach(async () => {
    user = await Visitor.arrive(browser, gateway.url);
    ({ page } = user);
  });
  afterEach(async () => {
    await page.context().close();
    expect(user.problems).toEqual([]);
  });

  async function placed(institution, barcode, input) {
    const id = await gateway.as(institution).place(barcode, input);
    await gateway.as(institution).until(id, 'RETRIEVAL_ORDER_PLACED');
    return id;
  }

  /** Submits the form, and returns the request as the API has it once the page shows `status`. */
  async function placeRequest(institution, status) {
    await user.press('Place request');
    const heading = await user.role('heading', /^Request \d+ accepted$/).innerText();
    await user.sees(status, user.role('region', 'Details'));
    const query = `{ request(id: ${/\d+/.exec(heading)}) {
      type patronBarcode deliveryLocation { code } excerpt { startPage endPage } item { barcode }
    } }`;
    return (await gateway.as(institution).query(query)).request;
  }

  // First, because the samples speak of request 1.
  it("answers each of GraphiQL's sample tabs", async () => {
    await page.goto(`${gateway.url}/graphiql`);
    const answers = {
      FindItem: 'Lighthouses of the northern coast',
      RequestItem: '"PROCESSING"',
      FollowRequest: '"RETRIEVAL_ORDER_PLACED"',
      CancelRequest: '"refusals": []',
    };
    for (const [tab, answer] of Object.entries(answers)) {
      await page.locator('.graphiql-tab-button', { hasText: tab }).click();
      await user.sees(tab, page.locator('.graphiql-query-editor'));
      await page.locator('.graphiql-execute-button').click();
      await user.sees(answer, page.locator('.result-window'));
    }
    expect(await gateway.as('PUL').request('1')).toMatchObject({ status: 'CANCELED' });
  });

  describe('signing in', () => {
    it('leads from / through sign-in to the pages that the roles allow, and out again', async () => {
      await page.goto(gateway.url);
      await user.sees('Choose a sample user');
      await user.inspect('sign-in');
      await user.press(/^hl-reader/);
      await user.sees('No requests in this period');
      await user.inspect('overview-empty');

      const links = await user.role('navigation').getByRole('link').allInnerTexts();
      expect(links).toEqual(expect.arrayContaining(['Find requests', 'Search']));
      expect(links.filter((link) => /Create|Bulk|Users|keys|Accession/.test(link))).toEqual([]);
      await user.open('/users');
      await user.sees('Your roles do not include this page');
      await user.inspect('not-allowed');

      await user.press('Sign out');
      await user.sees('Choose a sample user');
      expect(await page.context().cookies()).toEqual([]);
    });

    it('goes to sign-in when the session is lost, and then back to the same search', async () => {
      await user.signIn('hl-desk', '/requests?status=REFILED');
      await user.sees('No requests found');
      await user.inspect('requests-empty');

      await page.request.post(`${gateway.url}/auth/logout`);
      await user.sees('Your session has ended');
      await user.inspect('sign-in-error');
      await user.press(/^hl-desk/);

      await user.sees('No requests found');
      expect(await user.field('Status').inputValue()).toBe('REFILED');
    });
  });

  describe('creating a request', () => {
    it('takes a retrieval from a scanner, follows it live, and offers another', async () => {
      await user.signIn('pul-desk', '/new-request');
      await user.sees('Scan or type a barcode');
      await user.inspect('create-empty');
      await user.scan('PULTST54340');
      await user.sees(/On the keeping of bees in towns ?\|\| ?A reply to the keepers of bees/);
      await page.keyboard.press('Tab');
      await user.scan('22101008199999');
      expect(await page.locator('[aria-invalid=true]').count()).toBe(0);
      await user.choose('Delivery location', 'Main');
      await user.fill({ Notes: 'For the seminar on Tuesday' });
      await user.inspect('create-filled');

      expect(await placeRequest('PUL', 'Retrieval order placed')).toMatchObject({
        type: 'RETRIEVAL',
        patronBarcode: '22101008199999',
        deliveryLocation: { code: 'PA' },
      });
      await user.inspect('create-confirmed');

      await user.press('Another for this patron');
      await user.sees('Scan or type a barcode');
      await user.scan('PULTST54331');
      await user.scan('PULTST54332');
      await user.sees('PULTST54332', user.role('region', 'Item'));
      await user.press('Place request');
      await user.sees('2 requests accepted');
      await user.sees('22101008199999');
    });

    it('puts each error beside its field, and then places a scan', async () => {
      await user.signIn('pul-desk', '/new-request');
      await user.sees('Scan or type a barcode');
      await user.scan('NOSUCH');
      await user.sees('No item found for NOSUCH.');
      await user.fill({ 'Item barcode': 'NYPLTST20001', 'Patron barcode': '22101008144012' });
      await user.sees('The almanac of urban weather');
      await user.tabTo(user.role('radio', 'Retrieval'));
      await page.keyboard.press('ArrowDown');
      await user.press('Place request');

      await user.sees('This field is required.');
      const invalid = page.locator('[aria-invalid=true]');
      expect(await invalid.evaluateAll((all) => all.map((it) => it.labels[0].innerText))).toEqual([
        'Patron email *',
        'Article or chapter title *',
        'Start page *',
        'End page *',
      ]);
      await user.inspect('create-errors');

      await user.fill({
        'Patron email': 'reader@example.org',
        'Article or chapter title': 'Fog',
        'Start page': '12',
        'End page': '30',
      });
      expect(await placeRequest('PUL', 'EDD order placed')).toMatchObject({
        type: 'EDD',
        excerpt: { startPage: '12', endPage: '30' },
      });
    });

    it("offers only a recall of an item that is out, and lets the warehouse place a partner's", async () => {
      await placed('PUL', 'CULTST10002');
      gateway.sandbox.warehouse('RECAP').ship('CULTST10002');
      await user.signIn('recap-desk', '/new-request?item=CULTST10002');
      await user.fill({ 'Patron barcode': '31200457' });
      await user.choose('Requesting institution', 'Columbia');
      await user.role('radio', 'Recall').and(page.locator(':checked')).waitFor();

      expect(await user.role('radio', 'Retrieval').isDisabled()).toBe(true);
      await user.inspect('create-recall');
      expect(await placeRequest('CUL', 'Recall order placed')).toMatchObject({
        type: 'RECALL',
        deliveryLocation: { code: 'CU' },
      });
    });
  });

  describe('finding requests', () => {
    it('keeps the filters in the URL, shows notes and MARC, and cancels after asking', async () => {
      const id = await placed('PUL', 'HLTST30001', { requestNotes: '<b>Fragile</b>' });
      await user.signIn('pul-desk', '/requests');
      await user.sees('Retrieval order placed', user.row('HLTST30001'));
      await user.inspect('requests');
      await user.scan('HLTST30001');
      await page.waitForURL('**/requests?item=HLTST30001');
      await page.getByRole('row').nth(2).waitFor({ state: 'detached' });

      await user.press(`Notes on request ${id}`);
      await user.sees('<b>Fragile</b>', user.role('dialog'));
      await user.dismiss();
      await user.press('MARC record of HLTST30001');
      await user.sees('245', user.role('dialog'));
      await user.inspect('marc');
      await user.dismiss();

      await user.press(`Cancel request ${id}`);
      await user.sees('Its hold and loan are undone');
      await user.inspect('cancel');
      await user.confirm('Yes, cancel');
      await user.sees('Canceled', user.row('HLTST30001'));
      expect(await gateway.as('PUL').request(id)).toMatchObject({ status: 'CANCELED' });
    });

    it('resumes from its cursor after a dropped socket', async () => {
      const id = await placed('PUL', 'CULTST10003');
      const sockets = [];
      const subscribed = [];
      let lastCursor;
      let isDown = false;
      await page.routeWebSocket('**/graphql', (socket) => {
        if (isDown) return socket.close({ code: 1012 });
        const server = socket.connectToServer();
        socket.onMessage((text) => {
          const { type, payload } = JSON.parse(text);
          if (type === 'subscribe') subscribed.push({ after: payload.variables.after, lastCursor });
          server.send(text);
        });
        server.onMessage((text) => {
          lastCursor = JSON.parse(text).payload?.data?.update.cursor ?? lastCursor;
          socket.send(text);
        });
        sockets.push(socket);
      });
      await user.signIn('pul-desk', `/requests/${id}`);
      await user.sees('Order the item: done');
      await eventually(() => lastCursor);

      isDown = true;
      await sockets[0].close({ code: 1012 });
      await user.sees('Live updates paused');
      await user.inspect('request-reconnecting');
      await gateway.as('RECAP').refile({ requestIds: [id] });
      isDown = false;

      await user.sees('Refiled', user.role('region', 'Details'));
      const resumed = await eventually(() => subscribed[1]);
      expect(resumed).toEqual({ after: expect.any(String), lastCursor: resumed.after });
    });

    it('shows that it is loading, says when it cannot, and tries again', async () => {
      const held = [];
      await page.route('**/graphql', (route) =>
        route.request().postDataJSON().operationName === 'Requests'
          ? held.push(route)
          : route.fallback(),
      );
      await user.signIn('pul-desk', '/requests?patron=NOBODY');
      await eventually(() => held.length);
      await user.role('status', 'Loading').waitFor();
      await user.inspect('requests-loading');

      await page.route('**/graphql', (route) => route.abort());
      await held[0].abort();
      await user.sees('The gateway cannot be reached');
      await user.inspect('requests-error');

      await page.unrouteAll({ behavior: 'ignoreErrors' });
      await user.press('Try again');
      await user.sees('No requests found');
    });
  });

  it('shows an outage in the overview and the attention list, and its repair', async () => {
    await user.signIn('recap-staff', '/attention');
    await user.sees('Nothing is stuck');
    await user.inspect('attention-empty');
    await user.press('Sandbox', 'link');
    await user.press(/^New York Public Library/, 'switch');
    await user.sees('switched off');
    const id = await gateway.as('NYPL').place('NYPLTST20002');
    await gateway.as('PUL').place('PULTST54323', { patronBarcode: 'BAD1' });

    await user.press('Overview', 'link');
    await user.sees('Not answering', user.row('NYPL'));
    await user.sees('Requests by day');
    await user.inspect('overview');

    await user.press('Needs attention', 'link');
    await user.sees('Place the hold, at the NYPL library system');
    await user.inspect('attention');
    await user.press('Mark as done');
    await user.fill({ 'Note for the timeline': 'Placed by hand' });
    await user.inspect('repair');
    await user.confirm('Mark as done');
    await user.sees('Nothing is stuck');

    await user.press('Sandbox', 'link');
    await user.press(/^New York Public Library/, 'switch');
    await user.sees('Ordered', user.row('NYPLTST20002'));
    await user.inspect('sandbox');
    for (const move of ['Ship', 'First scan', 'Refile']) await user.press(`${move} NYPLTST20002`);
    await user.row('NYPLTST20002').waitFor({ state: 'detached' });

    await user.open(`/requests/${id}`);
    await user.sees('Placed by hand');
    await user.sees('Refiled', user.role('region', 'Details'));
    await user.inspect('request');
  });

  it('checks an uploaded list row by row, places it, and gives the report', async () => {
    const barcodes = [await gateway.addItem(), await gateway.addItem()];
    const csv = ['Barcode', ...barcodes, '3.21011E+13', 'NOSUCH'].join('\r\n');
    await user.signIn('pul-staff', '/bulk');
    await user.sees('No bulk requests found');
    await user.inspect('bulk-list-empty');
    await user.press('New bulk request', 'link');
    await user.sees('Nothing to check yet');
    await user.inspect('bulk-new-empty');

    const chooser = page.waitForEvent('filechooser');
    await user.press('File');
    await (
      await chooser
    ).setFiles({ name: 'tides.csv', mimeType: 'text/csv', buffer: Buffer.from(csv) });
    await user.choose('Storage location', 'ReCAP');
    await user.choose('Delivery location', 'Main');
    await user.fill({ 'Patron barcode': 'DIGITIZATION', Name: 'Tide tables' });
    await user.sees('2 ready, 2 refused');
    await user.sees(/spreadsheet/, user.row('3.21011E+13'));
    await user.inspect('bulk-new');
    expect(await gateway.as('PUL').item(barcodes[0])).toMatchObject({ availability: 'AVAILABLE' });

    await user.press('Place 2 requests');
    await user.sees('2 of 4 placed, 2 not placed');
    await user.sees('Finished with problems');
    await user.inspect('bulk');

    await gateway.addItem({ barcode: 'NOSUCH' });
    await user.press(/^Run failed rows again/);
    await user.confirm('Yes, run failed rows again');
    await user.sees('3 of 4 placed, 1 not placed');

    const download = page.waitForEvent('download');
    await user.press('Download report');
    const report = await readFile(await (await download).path(), 'utf8');
    expect(barcodes.filter((barcode) => report.includes(barcode))).toEqual(barcodes);

    await user.open('/bulk');
    await user.sees('3 of 4 placed', user.row('Tide tables'));
    await user.inspect('bulk-list');
    await user.press('New bulk request', 'link');
    await user.tabTo(user.role('tab', 'Upload a file'));
    await page.keyboard.press('ArrowRight');
    await user.fill({ Barcodes: `${barcodes[0]}\nPULTST54333` });
    await user.choose('Storage location', 'ReCAP');
    await user.sees('1 ready, 1 refused');
  });

  describe('the collection', () => {
    it("searches, edits an item's collection group, and deaccessions it", async () => {
      await user.signIn('cul-staff', '/collection');
      await user.sees('A field guide to tide pools');
      await user.inspect('collection');
      await user.scan('nothing of the kind');
      await user.sees('Nothing found');
      await user.inspect('collection-empty');
      await user.scan('uber brucken');
      await user.sees('1 title');
      await user.press('CULTST10004', 'link');

      await user.press('Edit collection group');
      await user.choose('Collection group', 'Private');
      await user.fill({ Reason: 'Too fragile to travel' });
      await user.inspect('item-edit');
      await user.confirm('Save');
      await user.sees('Too fragile to travel', user.role('region', 'History'));
      await user.inspect('item');

      await user.press('Deaccession');
      await user.sees('leaves the warehouse for good');
      await user.inspect('item-deaccession');
      await user.confirm('Withdraw for good');
      await user.sees('Deaccessioned', user.role('region', 'Item'));
      expect(await gateway.as('CUL').item('CULTST10004')).toBeNull();
    });

    it('accessions scanned volumes, and lists one whose record is missing', async () => {
      await user.signIn('pul-staff', '/accession');
      await user.choose('Storage location', 'ReCAP');
      await user.fill({ 'Customer code': 'PA', Barcodes: 'NEW0001\nLOST0001' });
      await user.press('Accession');
      await user.sees('Accessioned', user.row('NEW0001'));
      await user.sees('Placeholder created', user.row('LOST0001'));
      await user.inspect('accession');

      await user.press('Incomplete records', 'link');
      await user.sees('No record from the owner', user.row('LOST0001'));
      await user.inspect('incomplete');
    });
  });

  it('lets administrators manage users, keys and roles', async () => {
    await user.signIn('recap-staff', '/users?institution=RECAP');
    await user.press('Add a user');
    await user.fill({ Login: 'night-shift' });
    await user.press('Search', 'checkbox');
    await user.inspect('user-form');
    await user.confirm('Add user');
    await user.press('Deactivate night-shift');
    await user.confirm('Yes, deactivate');
    await user.sees('Deactivated', user.row('night-shift'));
    await user.inspect('users');

    await user.press('Roles', 'link');
    await user.press('Add a role');
    await user.fill({ Name: 'Shelver' });
    await user.press('Refile', 'checkbox');
    await user.inspect('role-form');
    await user.confirm('Add role');
    await user.sees('Refile', user.row('Shelver'));
    await user.inspect('roles');

    await user.press('API keys', 'link');
    await user.press('Issue a key');
    await user.fill({ Name: 'Sorter' });
    await user.press('Shelver', 'checkbox');
    await user.confirm('Issue key');
    const program = gateway.withKey(await user.field('Secret, .*').inputValue());
    const whoAmI = () => program.rest('/graphql', { query: '{ viewer { permissions } }' });
    expect((await whoAmI()).body.data.viewer).toEqual({ permissions: ['REFILE'] });
    await user.inspect('api-keys');
    await user.press('Revoke Sorter');
    await user.confirm('Yes, revoke');
    expect((await whoAmI()).status).toBe(401);
  });

  it('draws up reports, and downloads one as CSV', async () => {
    await placed('CUL', await gateway.addItem({ owner: 'HL' }));
    await user.signIn('recap-staff', '/reports');
    await user.sees('RETRIEVAL', user.row(/CUL\s*HL/));
    await user.inspect('reports');

    await user.choose('Report', 'Items by');
    await user.choose('Institution', 'Harvard');
    await user.press('Show');
    await user.sees('As of now');
    await user.inspect('report-of-items');
    const [download] = await Promise.all([
      page.waitForEvent('download'),
      user.press('Download CSV', 'link'),
    ]);
    const shown = await user.row('HD').getByRole('cell').allInnerTexts();
    const [, ...lines] = (await readFile(await download.path(), 'utf8')).trim().split('\r\n');
    expect(lines).toEqual([shown.join()]);
  });

  it("edits, pauses and rehearses a job, and shows the run's result", async () => {
    const name = 'export-incremental';
    await user.signIn('recap-staff', '/jobs');
    await user.press(`Edit ${name}`);
    await user.fill({ Schedule: 'nightly' });
    await user.press('Save');
    await page.locator('[aria-invalid=true]').waitFor();
    await user.inspect('job-form');
    await user.fill({ Schedule: '15 1 * * *' });
    await user.confirm('Save');
    await user.press(`Pause ${name}`);
    await user.sees('Paused', user.row('15 1 * * *'));

    await user.press(`Run ${name}`);
    await user.press('Dry run', 'checkbox');
    await user.inspect('job-run-form');
    await user.confirm('Start dry run');
    await user.sees('Succeeded', user.row('15 1 * * *'));
    await user.inspect('jobs');
    await user.press(name, 'link');
    await user.sees(/PUL: \d+ bibs, in full/, user.row('Dry run'));
    await user.inspect('job');
    expect(await gateway.as('PUL').query('{ exports { nodes { id } } }')).toEqual({
      exports: { nodes: [] },
    });
  });
});
