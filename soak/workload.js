export const LIBRARIES = ['PUL', 'CUL', 'NYPL', 'HL'];
export const WAREHOUSES = ['RECAP', 'HD'];

/** From demo/consortium.yaml. */
const PARTNERS = {
  PUL: { protocol: 'ncip', customerCode: 'PA', location: 'RECAP', desk: 'PA' },
  CUL: { protocol: 'sip2', customerCode: 'CU', location: 'RECAP', desk: 'CU' },
  NYPL: { protocol: 'rest', customerCode: 'NA', location: 'RECAP', desk: 'NA' },
  HL: { protocol: 'ncip', customerCode: 'HD', location: 'HD', desk: 'HW' },
};

/** Every patron barcode and email has this in it, and no log line may. */
export const PATRON_MARK = 'soakreader';

// Thirteen kinds against sixteen pairs of partners, so that each kind meets each pair.
const KINDS = [
  ...['retrieval', 'scan', 'retrieval', 'recall', 'retrieval', 'retrieval', 'refusedOrder'],
  ...['retrieval', 'scan', 'retrieval', 'recall', 'retrieval', 'unknownPatron'],
];

const itemOf = (index) => ({
  barcode: `SOAK${String(index).padStart(8, '0')}`,
  owner: LIBRARIES[index % 4],
});

const field = (tag, subfields) =>
  `<datafield tag="${tag}" ind1=" " ind2=" ">${Object.entries(subfields)
    .map(([code, value]) => `<subfield code="${code}">${value}</subfield>`)
    .join('')}</datafield>`;
const content = (fields) =>
  `<content><collection><record>${fields}</record></collection></content>`;

function bibRecord({ barcode, owner }) {
  const { customerCode, location } = PARTNERS[owner];
  const bib = `<leader>00000nam a2200000 a 4500</leader>${field(245, { a: `Volume ${barcode}` })}`;
  const item =
    field(876, { a: `i${barcode}`, p: barcode, h: '', l: location }) +
    field(900, { a: 'Shared', b: customerCode });
  return `<bibRecord><bib><owningInstitutionId>${owner}</owningInstitutionId>
    <owningInstitutionBibId>b${barcode}</owningInstitutionBibId>${content(bib)}</bib>
    <holdings><holding><owningInstitutionHoldingsId>h${barcode}</owningInstitutionHoldingsId>
    ${content(field(852, { h: 'Z1' }))}<items>${content(item)}</items></holding></holdings></bibRecord>`;
}

/** An item for each request. */
export const catalogXml = (size) =>
  `<bibRecords>${Array.from({ length: size }, (_, at) => bibRecord(itemOf(at))).join('\n')}</bibRecords>`;

/** What a hold comes to at the requester's ILS. An NCIP library holds its own items by itself. */
function holdAt(by, owner) {
  const { protocol } = PARTNERS[by];
  if (by === owner) return protocol === 'ncip' ? [] : [`${by} placeHold`];
  return [...(protocol === 'sip2' ? [`${by} createBib`] : []), `${by} placeHold`];
}

/** The status that a request must reach, and all that the partners must have done for it. */
function expectationOf({ kind, by, owner, recalled }) {
  const order = `${PARTNERS[owner].location} order`;
  const hold = holdAt(by, owner);
  switch (kind) {
    case 'retrieval': {
      const loan = by === owner ? [] : [`${owner} checkOut`];
      return { status: 'RETRIEVAL_ORDER_PLACED', work: [...hold, order, ...loan] };
    }
    case 'scan':
      return { status: 'EDD_ORDER_PLACED', work: [order, `${owner} checkOut`] };
    case 'recall': {
      const recall = PARTNERS[recalled.by].protocol === 'rest' ? [] : [`${recalled.by} recall`];
      const work = [...(by === recalled.by ? [] : hold), ...recall];
      return { status: 'RECALL_ORDER_PLACED', work };
    }
    case 'refusedOrder':
      return { status: 'EXCEPTION', work: hold[0] ? [...hold, `${by} cancelHold`] : [] };
    case 'unknownPatron':
      return { status: 'EXCEPTION', work: [] };
  }
}

/** The requests of one run, each made up when it is due to be sent. */
export class Workload {
  requests = [];
  #recallable = [];

  constructor(sandbox) {
    this.sandbox = sandbox;
  }

  next() {
    const index = this.requests.length;
    const by = LIBRARIES[Math.floor(index / 4) % 4];
    let kind = KINDS[index % KINDS.length];
    const recalled = kind === 'recall' ? this.#recallable.shift() : undefined;
    if (kind === 'recall' && !recalled) kind = 'retrieval';
    const { barcode, owner } = recalled ?? itemOf(index);
    if (kind === 'refusedOrder') {
      this.sandbox.warehouse(PARTNERS[owner].location).setCustomerCode(barcode, 'ZZ');
    }

    const patron = `${PATRON_MARK}${index}`;
    const input = {
      type: { scan: 'EDD', recall: 'RECALL' }[kind] ?? 'RETRIEVAL',
      itemBarcodes: [barcode],
      patronBarcode: kind === 'unknownPatron' ? `BAD${patron}` : patron,
      emailAddress: `${patron}@example.org`,
      idempotencyKey: `soak-${index}`,
      ...(kind === 'scan'
        ? { chapterTitle: 'Tides', startPage: '1', endPage: '9' }
        : { deliveryLocation: PARTNERS[by].desk }),
    };
    const request = { kind, by, owner, barcode, input };
    this.requests.push(Object.assign(request, expectationOf({ ...request, recalled })));
    return request;
  }

  /** A retrieval can be recalled once it is placed, if its library's ILS shows the item as out. */
  notePlaced(request) {
    if (request.kind === 'retrieval' && holdAt(request.by, request.owner)[0]) {
      this.#recallable.push(request);
    }
  }
}
