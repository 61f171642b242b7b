import { InstitutionRow } from '../../src/db/entities/consortium.js';
import { useGateway } from '../support/gateway.js';

const gateway = useGateway({ environment: { CUL_PASSWORD: 'sandbox' } });
afterEach(() => gateway.changeConsortium());

const deliveryCodesOf = async (code) => {
  const { institutions } = await gateway
    .as('PUL')
    .query('{ institutions { code deliveryLocations { code } } }');
  return institutions.find((each) => each.code === code).deliveryLocations.map((each) => each.code);
};

describe('a consortium file', () => {
  it('adds a partner, who can borrow at once', async () => {
    await gateway.changeConsortium(({ institutions }) => {
      for (const each of Object.values(institutions)) {
        each.standInPatrons = {
          ...each.standInPatrons,
          default: { retrieval: 'GUEST', edd: 'GUEST' },
        };
      }
      institutions.NEW = {
        ...institutions.CUL,
        name: 'A new partner',
        deliveryCodes: { NW: { name: 'Desk', stops: { RECAP: 'N1' } } },
        ownerCodes: [],
      };
    });
    const partner = await gateway.withRoles('NEW', 'Request');
    const barcode = await gateway.addItem();
    await partner.place(barcode, { deliveryLocation: 'NW' });
    await gateway.idle();

    expect(gateway.sandbox.warehouse('RECAP').orders).toMatchObject([
      { itemBarcode: barcode, destination: 'N1' },
    ]);
    expect(gateway.sandbox.library('PUL').loanOf(barcode)).toMatchObject({ patron: 'GUEST' });
  });

  it('switches off a delivery code that it drops, and keeps a list that it leaves out', async () => {
    await gateway.changeConsortium(({ institutions: { NYPL, PUL } }) => {
      delete NYPL.deliveryCodes.NH;
      NYPL.ownerCodes[0].withdrawTo = [];
      delete PUL.deliveryCodes;
    });
    expect([await deliveryCodesOf('NYPL'), await deliveryCodesOf('PUL')]).toEqual([
      ['NA'],
      ['PB', 'QX', 'PA'],
    ]);
  });

  it('takes a secret from the environment, and stores only its name', async () => {
    await gateway.changeConsortium(
      ({ institutions }) => (institutions.CUL.ils.login.password = '${CUL_PASSWORD}'),
    );
    const id = await gateway.as('CUL').place(await gateway.addItem());
    await gateway.as('CUL').until(id, 'RETRIEVAL_ORDER_PLACED');

    const { settings } = await gateway.runtime.db.em.findOne(InstitutionRow, { code: 'CUL' });
    expect(settings.ils.login.password).toBe('${CUL_PASSWORD}');
  });

  it.each([
    [
      (it) => (it.CUL.ils.login.password = '${UNSET}'),
      'institutions.CUL.ils.login.password: the environment variable UNSET is not set',
    ],
    [(it) => (it.CUL.ils.protocol = 'z3950'), 'institutions.CUL.ils.protocol: '],
    [(it) => delete it.CUL.ils, 'institutions.CUL.ils: required'],
    [
      (it) => (it.CUL.circulation.frozzen = true),
      'institutions.CUL.circulation: Unrecognized key: "frozzen"',
    ],
    [(it) => (it.CUL.name = 'x'.repeat(46)), 'institutions.CUL.name: Too big'],
    [(it) => (it['c u'] = it.CUL), 'institutions.c u: Use capital letters'],
    [
      (it) => delete it.CUL.standInPatrons.HL,
      'institutions.CUL.standInPatrons.HL.retrieval: required',
    ],
    [
      (it) => (it.CUL.standInPatrons.HL.edd = 1234),
      'standInPatrons.HL.edd: Put the barcode in quotes',
    ],
    [(it) => (it.CUL.deliveryCodes.CU.stops.MOON = 'M'), 'stops.MOON: no such storage location'],
    [
      (it) => (it.RECAP.deliveryCodes = { WS: { name: 'Dock', stops: { MOON: 'M' } } }),
      'institutions.RECAP.deliveryCodes.WS.stops.MOON: no such storage location',
    ],
    [(it) => (it.CUL.topics = { edd: 'CUL scans' }), 'CUL.topics.edd: must be one word'],
    [(it) => (it.CUL.records.timeoutMs = 2 ** 32), 'CUL.records.timeoutMs: Too big'],
    [
      (it) => (it.CUL.ownerCodes[0].code = 'PA'),
      'institutions.CUL.ownerCodes.0.code: PA at RECAP is listed twice',
    ],
    [
      (it) => (it.HL.ownerCodes[0].deliverTo = { CUL: ['PA'] }),
      'deliverTo.CUL: CUL has no delivery code PA',
    ],
  ])('with a mistake changes nothing, and names the place (%#)', async (spoil, message) => {
    const attempt = gateway.changeConsortium(({ institutions }) => {
      institutions.NYPL.deliveryCodes.NX = { name: 'Annex', stops: {} };
      spoil(institutions);
    });
    await expect(attempt).rejects.toThrow(message);
    expect(await deliveryCodesOf('NYPL')).toEqual(['NA', 'NH']);
  });
});
