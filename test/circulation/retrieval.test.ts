import { useGateway } from '../support/gateway.js';

const gateway = useGateway();
const steps = ({ responses }) => responses.map((it) => `${it.partner} ${it.step} ${it.outcome}`);
const library = (code) => gateway.sandbox.library(code);
const ordersFor = (barcode, location = 'RECAP') =>
  gateway.sandbox.warehouse(location).receivedOrders.filter((it) => it.itemBarcode === barcode);

describe('the main job', () => {
  it('places a request, reports each answer live, and refiles the book', async () => {
    const barcode = await gateway.addItem({ owner: 'CUL' });
    const cul = gateway.as('CUL');
    const updates = await cul.follow();

    const { requests } = await cul.requestItem(barcode, { patronBarcode: 'READER7' });
    expect(requests).toMatchObject([
      { status: 'PROCESSING', item: { availability: 'NOT_AVAILABLE' } },
    ]);

    const placed = await updates.next(({ request }) => request.status === 'RETRIEVAL_ORDER_PLACED');
    expect(steps(placed)).toEqual([
      'RECAP CHECK_SHELF ACCEPTED',
      'CUL PLACE_HOLD ACCEPTED',
      'RECAP ORDER ACCEPTED',
    ]);
    expect(library('CUL').holdsOn(barcode)).toMatchObject([
      { patron: 'READER7', pickupLocation: 'circ' },
    ]);
    expect(ordersFor(barcode)).toMatchObject([
      {
        customerCode: 'CU',
        destination: 'CU',
        requestor: 'READER7',
        requestId: Number(requests[0].id),
      },
    ]);

    const refiled = await gateway.as('RECAP').refile({ itemBarcodes: [barcode] });
    expect(refiled).toMatchObject({ requests: [{ status: 'REFILED' }], refusals: [] });
    expect(await cul.item(barcode)).toMatchObject({ availability: 'AVAILABLE' });
    await gateway.idle();
    expect(library('CUL').holdsOn(barcode)).toEqual([]);
  });

  it('can lend the same book again straight after its refile', async () => {
    const barcode = await gateway.addItem();
    for (const partner of ['CUL', 'NYPL', 'PUL']) {
      const id = await gateway.as(partner).place(barcode);
      await gateway.as(partner).until(id, 'RETRIEVAL_ORDER_PLACED');
      await gateway.as('RECAP').refile({ requestIds: [id] });
    }
    await gateway.idle();

    expect(ordersFor(barcode).map(({ destination }) => destination)).toEqual(['CU', 'NA', 'PA']);
    expect(library('PUL').loanOf(barcode)).toBeUndefined();
  });

  it("keeps the item's change log", async () => {
    const barcode = await gateway.addItem();
    const id = await gateway.as('PUL').place(barcode);
    await gateway.as('PUL').until(id, 'RETRIEVAL_ORDER_PLACED');
    await gateway.as('RECAP').refile({ requestIds: [id] });

    const query = `{ item(barcode: "${barcode}") { changeLog { nodes { operation changedBy } } } }`;
    expect((await gateway.as('PUL').query(query)).item.changeLog.nodes).toEqual([
      { operation: 'Item refiled', changedBy: 'RECAP demo key' },
      { operation: 'Retrieval placed', changedBy: 'shelfbus' },
      { operation: 'Request accepted', changedBy: 'PUL demo key' },
    ]);
    expect((await gateway.as('CUL').query(query)).item.changeLog).toBeNull();
  });
});

describe("a request for another partner's item", () => {
  const pairs = [
    ['CUL', 'PUL'],
    ['PUL', 'NYPL'],
    ['NYPL', 'HL'],
    ['HL', 'CUL'],
  ];
  it.each(pairs)(
    'by %s holds it there, lends it at %s, and closes both',
    async (requester, owner) => {
      const barcode = await gateway.addItem({ owner });
      const id = await gateway.as(requester).place(barcode, { patronBarcode: 'READER8' });
      await gateway.idle();

      expect(await gateway.as(requester).request(id)).toMatchObject({
        status: 'RETRIEVAL_ORDER_PLACED',
      });
      expect(library(requester).holdsOn(barcode)).toMatchObject([{ patron: 'READER8' }]);
      expect(library(owner).loanOf(barcode)).toMatchObject({ patron: `LOAN-TO-${requester}` });

      await gateway.as(owner).refile({ requestIds: [id] });
      await gateway.idle();
      expect(library(requester).holdsOn(barcode)).toEqual([]);
      expect(library(owner).loanOf(barcode)).toBeUndefined();
    },
  );

  it('makes a temporary bib whose title gives the terms and the way back', async () => {
    const barcode = await gateway.addItem({
      title: 'Marées | côtes',
      restriction: 'In Library Use',
    });
    await gateway.as('CUL').place(barcode);
    await gateway.idle();

    expect(library('CUL').bibOf(barcode).title).toMatch(
      /^\[In Library Use] MAREES . COTES \[RECAP]$/,
    );
  });

  it("is ordered from a queue-form warehouse under that warehouse's own stop code", async () => {
    const barcode = await gateway.addItem({ owner: 'HL' });
    const id = await gateway.as('PUL').place(barcode, { deliveryLocation: 'qx' });
    const request = await gateway.as('PUL').until(id, 'RETRIEVAL_ORDER_PLACED');

    expect(steps(request)).toContain('HD ORDER ACCEPTED');
    expect(ordersFor(barcode, 'HD')).toMatchObject([{ destination: 'RQX' }]);
  });
});

describe('an EDD request', () => {
  it('orders a scan, and lends the item to the stand-in until it is refiled', async () => {
    const barcode = await gateway.addItem({ title: 'Tide tables' });
    const excerpt = {
      type: 'EDD',
      volume: '3',
      issue: '2',
      author: 'Survey staff',
      requestNotes: 'Plates too',
    };
    const id = await gateway.as('CUL').place(barcode, excerpt);
    await gateway.idle();

    expect(await gateway.as('CUL').request(id)).toMatchObject({
      status: 'EDD_ORDER_PLACED',
      item: { availability: 'NOT_AVAILABLE' },
    });
    expect(ordersFor(barcode)).toMatchObject([
      {
        requestor: 'SCAN-FOR-CUL',
        requestorEmail: 'reader@example.org',
        biblioTitle: 'Tide tables',
        articleTitle: 'Neap tides',
        articleAuthor: 'Survey staff',
        articleVolume: '3, 2',
        startPage: '5',
        endPage: '19',
        notes: 'Plates too',
      },
    ]);
    expect(library('CUL').holdsOn(barcode)).toEqual([]);
    expect(library('PUL').loanOf(barcode)).toMatchObject({ patron: 'SCAN-FOR-CUL' });

    await gateway.as('RECAP').refile({ requestIds: [id] });
    await gateway.idle();
    expect(library('PUL').loanOf(barcode)).toBeUndefined();
  });
});

describe('a refusal', () => {
  it.each(['RETRIEVAL', 'EDD'])(
    'of the patron fails a %s before anything is ordered',
    async (type) => {
      const barcode = await gateway.addItem();
      const id = await gateway.as('CUL').place(barcode, { type, patronBarcode: 'BAD42' });
      const request = await gateway.as('CUL').until(id, 'EXCEPTION');

      expect(request).toMatchObject({
        failure: { system: 'ILS' },
        item: { availability: 'AVAILABLE' },
      });
      expect(ordersFor(barcode)).toEqual([]);
    },
  );

  it('by the shelf check touches no ILS', async () => {
    const barcode = await gateway.addItem();
    gateway.sandbox.warehouse('RECAP').setStatus(barcode, 'Out on Ret WO: 100200 01/05/24 To PA');
    const id = await gateway.as('CUL').place(barcode);
    const request = await gateway.as('CUL').until(id, 'EXCEPTION');

    expect(steps(request)).toEqual(['RECAP CHECK_SHELF REFUSED']);
    expect(request.failure.message).toBe(
      'Item not available in LAS (Out on Ret WO: 100200 01/05/24 To PA)',
    );
  });

  it('of the order undoes the hold before the request fails', async () => {
    const barcode = await gateway.addItem();
    void gateway.sandbox.warehouse('RECAP').faults.once('order', 'refuse', barcode);
    const id = await gateway.as('CUL').place(barcode);
    const request = await gateway.as('CUL').until(id, 'EXCEPTION');

    expect(steps(request).slice(-2)).toEqual(['RECAP ORDER REFUSED', 'CUL CANCEL_HOLD ACCEPTED']);
    expect(request.item.availability).toBe('AVAILABLE');
    expect(library('CUL').holdsOn(barcode)).toEqual([]);
    expect(library('PUL').loanOf(barcode)).toBeUndefined();
  });
});

describe('a warehouse that is down', () => {
  it('holds the request, touching no ILS, and places it when it is back', async () => {
    const barcode = await gateway.addItem();
    await gateway.sandbox.switchOff('RECAP');
    const id = await gateway.as('CUL').place(barcode);
    const waiting = await gateway.as('CUL').until(id, 'LAS_ITEM_STATUS_PENDING');
    expect(steps(waiting)).toEqual(['RECAP CHECK_SHELF UNREACHABLE']);

    await gateway.sandbox.switchOn('RECAP');
    await gateway.as('CUL').until(id, 'RETRIEVAL_ORDER_PLACED');
    expect(ordersFor(barcode)).toHaveLength(1);
  });

  it.each(['dropReply', 'dropRequest'])('gets one order despite a %s', async (fault) => {
    const barcode = await gateway.addItem();
    void gateway.sandbox.warehouse('RECAP').faults.once('order', fault, barcode);
    const id = await gateway.as('PUL').place(barcode);
    const request = await gateway.as('PUL').until(id, 'RETRIEVAL_ORDER_PLACED');

    expect(steps(request).slice(-2)).toEqual(['RECAP ORDER UNCERTAIN', 'RECAP ORDER ACCEPTED']);
    expect(ordersFor(barcode)).toHaveLength(1);
  });
});

describe('an item at first scan', () => {
  async function parkedRequest() {
    const barcode = await gateway.addItem();
    gateway.sandbox.warehouse('RECAP').firstScan(barcode);
    const id = await gateway.as('CUL').place(barcode);
    await gateway.as('CUL').until(id, 'LAS_REFILE_REQUEST_PLACED');
    return { barcode, id };
  }

  it('is held for the patron, and ordered when it is refiled', async () => {
    const { barcode, id } = await parkedRequest();
    expect(library('CUL').holdsOn(barcode)).toHaveLength(1);
    expect(ordersFor(barcode)).toEqual([]);

    const refiled = await gateway.as('RECAP').refile({ itemBarcodes: [barcode] });
    expect(refiled).toEqual({ requests: [], resumed: [{ id }], refusals: [] });
    await gateway.as('CUL').until(id, 'RETRIEVAL_ORDER_PLACED');
    expect(ordersFor(barcode)).toHaveLength(1);
  });

  it('is never ordered once the request is canceled', async () => {
    const { barcode, id } = await parkedRequest();
    await gateway.as('CUL').cancel(id);
    await gateway.as('RECAP').refile({ itemBarcodes: [barcode] });
    await gateway.idle();

    expect(ordersFor(barcode)).toEqual([]);
    expect(library('CUL').holdsOn(barcode)).toEqual([]);
    expect(await gateway.as('CUL').item(barcode)).toMatchObject({ availability: 'AVAILABLE' });
  });
});

describe('simultaneous requests for one item', () => {
  it('have exactly one winner, across partners, types and processes', async () => {
    const barcode = await gateway.addItem();
    const other = await gateway.startAnother();
    const answers = await Promise.all(
      Array.from({ length: 24 }, (_, at) =>
        gateway
          .as(['PUL', 'CUL', 'NYPL'][at % 3], at % 2 ? other.url : gateway.url)
          .requestItem(barcode, {
            patronBarcode: `RACER${at}`,
            type: at % 4 ? 'RETRIEVAL' : 'EDD',
          }),
      ),
    );
    await gateway.idle();
    await other.close();

    expect(answers.flatMap(({ requests }) => requests)).toHaveLength(1);
    const codes = answers.flatMap(({ refusals }) => refusals.map(({ code }) => code));
    expect(codes).toEqual(Array(23).fill('ITEM_NOT_AVAILABLE'));
    expect(ordersFor(barcode)).toHaveLength(1);
  });
});
