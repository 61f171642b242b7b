import { useGateway } from '../support/gateway.js';
import { newBarcode } from '../support/records.js';
import { manualClock, updatesOn } from './updates.js';

const clock = manualClock();
const gateway = useGateway({ clock });
const { submit, look, groupMarkOf, bibIsLive, deaccession } = updatesOn(gateway);

describe('a transfer', () => {
  const at = (bib, holdings, item) => ({
    owningInstitutionBibId: bib,
    owningInstitutionHoldingsId: holdings,
    ...(item && { owningInstitutionItemId: item }),
  });
  const home = (barcode) => at(`b-${barcode}`, `h-${barcode}`, `i-${barcode}`);
  const byRest = (body, code = 'PUL') =>
    gateway
      .as(code)
      .rest('/sharedCollection/transferHoldingsAndItems', { institution: 'PUL', ...body });

  async function transfer(input, code = 'PUL') {
    const outcome = '{ refusal { code } movedItems { barcode } }';
    const query = `mutation($input: TransferRecordsInput!) {
      transferRecords(input: $input) { holdings ${outcome} items ${outcome} refusals { code } }
    }`;
    return (await gateway.as(code).query(query, { input })).transferRecords;
  }

  it('moves a holdings with its items, and retires the bib that it empties', async () => {
    const [one, two, there] = [newBarcode(), newBarcode(), newBarcode()];
    await gateway.addRecords([{ items: [one, two] }, { barcode: there, title: 'Currents' }]);
    const now = clock.tick();
    const move = {
      ownerHoldingsId: `h-${one}`,
      fromOwnerBibId: `b-${one}`,
      toOwnerBibId: `b-${there}`,
    };
    expect(await transfer({ holdings: [move] })).toEqual({
      holdings: [{ refusal: null, movedItems: [{ barcode: one }, { barcode: two }] }],
      items: [],
      refusals: [],
    });
    const nodes = [{ ownerHoldingsId: `h-${one}` }, { ownerHoldingsId: `h-${there}` }];
    expect(await look(two)).toMatchObject({
      title: 'Currents',
      updatedAt: now,
      bibs: [{ updatedAt: now, holdings: { nodes } }],
      log: [{ operation: 'Transfer' }],
    });
    expect(await bibIsLive(`b-${one}`)).toBe(false);
  });

  it('makes a dummy destination, which a submission then fills', async () => {
    const [stays, barcode] = [newBarcode(), newBarcode()];
    await gateway.addRecords([{ items: [stays, barcode] }]);
    const itemId = `i-${barcode}`;
    const entry = {
      source: at(`b-${stays}`, `h-${stays}`, itemId),
      destination: at('nb', 'nh', itemId),
    };
    expect((await byRest({ itemTransfers: [entry] })).body).toEqual({
      message: 'Success',
      holdingTransferResponses: [],
      itemTransferResponses: [{ message: 'Successfully relinked', itemTransferRequest: entry }],
    });
    expect(await look(barcode)).toMatchObject({
      title: 'Dummy Title',
      bibIds: ['nb'],
      holdingsIds: ['nh'],
      availability: 'AVAILABLE',
    });
    expect(await bibIsLive(`b-${stays}`)).toBe(true);

    await submit([{ id: 'nb', holdingsId: 'nh', barcode, title: 'Surges' }]);
    expect(await look(barcode)).toMatchObject({ title: 'Surges' });
  });

  it('moves one title of a bound-with, and leaves the other as it was', async () => {
    const barcode = newBarcode();
    await gateway.addRecords(['bw1', 'bw2'].map((id) => ({ id, barcode })));
    const from = { ownerBibId: 'bw1', ownerHoldingsId: `h-${barcode}` };
    const to = { ownerBibId: 'bw3', ownerHoldingsId: 'bwh' };
    await transfer({ items: [{ ownerItemId: `i-${barcode}`, from, to }] });
    expect(await look(barcode)).toMatchObject({
      bibIds: ['bw2', 'bw3'],
      holdingsIds: [`h-${barcode}`, 'bwh'],
    });
  });

  it("gives SCSB's reason for each entry that it refuses, and does the rest", async () => {
    const [mine, other, gone] = [newBarcode(), newBarcode(), newBarcode()];
    await gateway.addRecords([mine, other, gone].map((barcode) => ({ barcode })));
    await deaccession(gone);
    const [b, h, i] = Object.values(home(mine));
    const away = at('x', 'y', i);
    const cases = [
      [null, away, 'Source is empty'],
      [home(mine), at('x', ' ', i), 'Destination owning institution holdings id is empty'],
      [home(mine), home(other), 'Source and Destination item ids are not matching'],
      [at('none', h, i), away, 'Source bib does not exist'],
      [at(b, `h-${other}`, i), away, 'Source holdings is not under source bib'],
      [at(`b-${other}`, `h-${other}`, i), away, 'Source item is not under source holding'],
      [home(gone), at('x', 'y', `i-${gone}`), 'Source item is a deaccessioned item'],
      [home(mine), at(`b-${gone}`, 'y', i), 'Destination Bib is a deaccessioned bib'],
      [home(mine), at(b, `h-${gone}`, i), 'Destination holding is a deaccessioned holding'],
      [
        home(mine),
        at('x', `h-${other}`, i),
        'Destination holdings is linked with another bib and not under destination bib',
      ],
      [
        home(mine),
        at('x'.repeat(46), 'y', i),
        'Relinked Failed - to.ownerBibId has 46 characters; the most is 45.',
      ],
      [home(mine), at(b, 'second', i), 'Successfully relinked'],
    ];
    const { body } = await byRest({
      holdingTransfers: [{ source: at(`b-${gone}`, `h-${gone}`), destination: at(b, `h-${gone}`) }],
      itemTransfers: cases.map(([source, destination]) => ({ source, destination })),
    });
    expect(body).toMatchObject({
      message: 'Partially Success',
      holdingTransferResponses: [{ message: 'Source Holding is a deaccessioned holding' }],
      itemTransferResponses: cases.map(([, , message]) => ({ message })),
    });
    expect(await look(mine)).toMatchObject({
      bibs: [{ ownerBibId: b, holdings: { nodes: [{ ownerHoldingsId: 'second' }] } }],
      holdingsIds: ['second'],
    });
  });

  it("stays within the caller's own records", async () => {
    const barcode = await gateway.addItem();
    const itemTransfers = [{ source: home(barcode), destination: at('p', 'q', `i-${barcode}`) }];
    expect(await byRest({ itemTransfers }, 'CUL')).toMatchObject({ status: 403 });
    const overall = async (institution) =>
      (await byRest({ institution, itemTransfers }, 'CUL')).body.message;
    expect([await overall('CUL'), await overall(''), await overall('XYZ')]).toEqual([
      'Failed',
      'Institution is empty',
      'Unknow institution',
    ]);
    expect(await look(barcode)).toMatchObject({ bibIds: [`b-${barcode}`] });
  });
});

describe('editing a collection group', () => {
  async function edit(itemBarcode, input, client = gateway.as('PUL')) {
    const query = `mutation($input: EditCollectionGroupInput!) {
      editCollectionGroup(input: $input) { item { collectionGroup } refusals { code } }
    }`;
    const usual = { itemBarcode, collectionGroup: 'PRIVATE', reason: 'Fragile' };
    return (await client.query(query, { input: { ...usual, ...input } })).editCollectionGroup;
  }

  async function byRest(itemBarcode, changes = {}, code = 'PUL') {
    const query = new URLSearchParams({
      itemBarcode,
      owningInstitution: 'PUL',
      oldCollectionGroupDesignation: 'Shared',
      newCollectionGroupDesignation: 'Open',
      cgdChangeNotes: 'Duplicate',
      userName: 'pul-staff',
      ...changes,
    });
    const path = `/updateCgdService/updateCgd?${query}`;
    return (await gateway.as(code).rest(path, undefined, { method: 'GET' })).body;
  }

  it('changes, dates, marks and logs it, and mails the owner once', async () => {
    const barcode = await gateway.addItem({ cgd: 'Uncommittable' });
    const now = clock.tick();
    const done = { item: { collectionGroup: 'PRIVATE' }, refusals: [] };
    expect([await edit(barcode), await edit(barcode)]).toEqual([done, done]);
    expect(await look(barcode)).toMatchObject({
      updatedAt: now,
      bibs: [{ updatedAt: now }],
      log: [{ operation: 'Update CGD', notes: 'Uncommittable to Private: Fragile' }],
    });
    expect(await groupMarkOf(barcode)).toBe('UncommittableToPrivate');
    expect((await gateway.mails()).filter((mail) => mail.includes(barcode))).toEqual([
      expect.stringMatching(/To: collections@pul.example[^]*Reason: Fragile/),
    ]);
  });

  it('is marked and dated when an import makes the change, too', async () => {
    const barcode = await gateway.addItem({ cgd: 'Open' });
    const now = new Date(clock.tick());
    await gateway.addItem({ barcode, cgd: 'Private' });
    const changed = 'SELECT BARCODE AS barcode FROM item_t WHERE LAST_UPDATED_DATE BETWEEN ? AND ?';
    expect(await gateway.runtime.db.rows(changed, [now, now])).toEqual([{ barcode }]);
    expect(await groupMarkOf(barcode)).toBe('OpenToPrivate');
  });

  it.each([
    [{ reason: ' ' }, 'REQUIRED'],
    [{ collectionGroup: 'NA' }, 'INVALID_VALUE'],
    [{ expectedCollectionGroup: 'OPEN' }, 'COLLECTION_GROUP_CHANGED'],
  ])('refuses %j', async (input, code) => {
    expect(await edit(await gateway.addItem(), input)).toEqual({
      item: { collectionGroup: 'SHARED' },
      refusals: [{ code }],
    });
  });

  it("is for the owner's cataloguers, and does not reveal a Private item", async () => {
    const [shared, secret] = [await gateway.addItem(), await gateway.addItem({ cgd: 'Private' })];
    await expect(edit(shared, {}, gateway.as('CUL'))).rejects.toThrow('FORBIDDEN');
    await expect(edit(shared, {}, await gateway.withRoles('PUL', 'Request'))).rejects.toThrow(
      'FORBIDDEN',
    );
    expect(await edit(secret, {}, gateway.as('CUL'))).toEqual({
      item: null,
      refusals: [{ code: 'ITEM_NOT_FOUND' }],
    });
  });

  it("answers SCSB's route in its words", async () => {
    const barcode = await gateway.addItem();
    const notAllowed = 'Failure: User is not allowed to update other instituion Item';
    expect(await byRest(barcode, {}, 'CUL')).toBe(notAllowed);
    expect(await byRest('NOWHERE')).toMatch(/^Failure-No item/);
    expect(await byRest(barcode, { newCollectionGroupDesignation: 'Lost' })).toMatch(/^Failure-/);
    expect(await byRest(barcode, { oldCollectionGroupDesignation: 'Private' })).toBe('Success');
    expect(await look(barcode)).toMatchObject({
      collectionGroup: 'OPEN',
      log: [
        {
          notes: 'Shared to Open: Duplicate',
          changedBy: expect.stringMatching(/^pul-staff \(.+\)$/),
        },
      ],
    });
  });
});

describe('those who follow availability', () => {
  it.each(['on its shelf', 'out'])(
    'hear an item that is %s leave, and come back',
    async (where) => {
      const barcode = await gateway.addItem();
      const pul = gateway.as('PUL');
      if (where === 'out') {
        await pul.until(await pul.place(barcode), 'RETRIEVAL_ORDER_PLACED');
        gateway.sandbox.warehouse('RECAP').ship(barcode);
      }
      const updates = await gateway.as('CUL').subscribe(`subscription {
      availabilityChanged(barcodes: ["${barcode}"]) { item { availability deaccessioned } }
    }`);
      await updates.next();
      await deaccession(barcode);
      expect((await updates.next(({ item }) => item.deaccessioned)).item.availability).toBe(
        'NOT_AVAILABLE',
      );
      const accessionRequests = [{ itemBarcode: barcode, customerCode: 'PA' }];
      await gateway
        .as('RECAP')
        .rest('/sharedCollection/accession', { imsLocationCode: 'RECAP', accessionRequests });
      expect((await updates.next(({ item }) => !item.deaccessioned)).item.availability).toBe(
        'AVAILABLE',
      );
    },
  );
});
