import { shelfbus, useBuild } from '../support/command.js';
import { useGateway } from '../support/gateway.js';
import { Browser } from './browser.js';

useBuild();
const gateway = useGateway();
const USER = 'user { id login emailAddress active institution { code } roles { name } }';
const codes = ({ refusals }) => refusals.map(({ code, field }) => `${code} ${field}`);
const become = (login) => new Browser(gateway.url).become(login);

async function mutate(client, call, fields = '') {
  return Object.values(
    await client.query(`mutation { ${call} { ${fields} refusals { code field } } }`),
  )[0];
}
async function idOf(login) {
  return (await gateway.as('RECAP').query(`{ users(search: "${login}") { nodes { id } } }`)).users
    .nodes[0].id;
}
const createUser = (client, fields) => mutate(client, `createUser(input: { ${fields} })`, USER);
const updateUser = (client, id, fields) =>
  mutate(client, `updateUser(id: ${id}, input: { ${fields} })`, USER);

describe('users', () => {
  it('are created, changed and listed by their own institution', async () => {
    const pul = gateway.as('PUL');
    const { user } = await createUser(
      pul,
      'login: " ab12 ", emailAddress: "ab@pul.example", roles: ["request"]',
    );
    expect(user).toMatchObject({
      login: 'ab12',
      active: true,
      institution: { code: 'PUL' },
      roles: [{ name: 'Request' }],
    });

    expect((await updateUser(pul, user.id, 'roles: ["Search"]')).user).toMatchObject({
      emailAddress: 'ab@pul.example',
      roles: [{ name: 'Search' }],
    });
    expect((await updateUser(pul, user.id, 'emailAddress: null')).user).toMatchObject({
      emailAddress: null,
      roles: [{ name: 'Search' }],
    });
    const { users } = await pul.query('{ users { nodes { login } } }');
    expect(users.nodes.map(({ login }) => login)).toEqual([
      'pul-staff',
      'pul-desk',
      'pul-reader',
      'ab12',
    ]);
  });

  it('are refused with every reason, and a login is taken once even in a race', async () => {
    const nypl = gateway.as('NYPL');
    expect(
      codes(await createUser(nypl, 'login: " ", emailAddress: "nowhere", roles: ["Wizard"]')),
    ).toEqual(['REQUIRED login', 'INVALID_VALUE emailAddress', 'ROLE_NOT_FOUND roles']);
    const twins = await Promise.all(
      ['twin', 'TWIN'].map((login) => createUser(nypl, `login: "${login}", roles: ["Search"]`)),
    );
    expect(twins.flatMap(codes)).toEqual(['NAME_TAKEN login']);
  });

  it("are out of another partner's reach, but not of the warehouse's", async () => {
    const [cul, id] = [gateway.as('CUL'), await idOf('hl-reader')];
    expect(await mutate(cul, `deactivateUser(id: ${id})`, USER)).toEqual({
      user: null,
      refusals: [{ code: 'USER_NOT_FOUND', field: 'id' }],
    });
    await expect(cul.query('{ users(institution: "HL") { nodes { id } } }')).rejects.toThrow(
      'FORBIDDEN',
    );
    await expect(
      createUser(cul, 'login: "x", institution: "RECAP", roles: ["Search"]'),
    ).rejects.toThrow('FORBIDDEN');
    expect(codes(await updateUser(gateway.as('RECAP'), id, 'description: "Reads"'))).toEqual([]);
  });

  it('are never given, nor edited by, less than they hold', async () => {
    const admin = await gateway.withRoles('CUL', 'User Administrator');
    expect(codes(await createUser(admin, 'login: "boss", roles: ["Super Admin"]'))).toEqual([
      'BEYOND_OWN_PERMISSIONS roles',
    ]);
    expect(codes(await updateUser(admin, await idOf('cul-staff'), 'login: "mine"'))).toEqual([
      'BEYOND_OWN_PERMISSIONS id',
    ]);
    expect(
      codes(await mutate(admin, 'createApiKey(input: { name: "k", roles: ["Repository"] })')),
    ).toEqual(['BEYOND_OWN_PERMISSIONS roles']);
    const { users } = await admin.query('{ users { nodes { editable } } }');
    expect(users.nodes.map(({ editable }) => editable)).toEqual([false, true, true]);
  });

  it('cannot lock themselves out', async () => {
    const [self, id] = [await become('hl-staff'), await idOf('hl-staff')];
    expect(codes(await mutate(self, `deactivateUser(id: ${id})`))).toEqual(['WOULD_LOCK_OUT id']);
    expect(codes(await updateUser(self, id, 'login: "other", roles: ["Request"]'))).toEqual([
      'WOULD_LOCK_OUT login',
      'WOULD_LOCK_OUT roles',
    ]);
    expect(codes(await updateUser(self, id, 'roles: ["Super Admin"]'))).toEqual([]);
  });

  it('lose their sessions and subscriptions for good when deactivated', async () => {
    const [desk, id] = [await become('nypl-desk'), await idOf('nypl-desk')];
    const updates = await desk.follow();
    await mutate(gateway.as('NYPL'), `deactivateUser(id: ${id})`);
    await expect(updates.next()).rejects.toThrow('Closed with 4403');

    await mutate(gateway.as('NYPL'), `reactivateUser(id: ${id})`);
    expect([await desk.who(), await (await become('nypl-desk')).who()]).toEqual([
      null,
      'nypl-desk',
    ]);
  });

  it('can be made and shut out from the command line', async () => {
    const user = (...args) => shelfbus(['user', ...args], gateway.environment);
    const created = await user(
      'create',
      'first',
      '--institution',
      'RECAP',
      '--role',
      'Super Admin',
    );
    expect([created.status, created.stdout]).toEqual([0, 'Created first (Super Admin).\n']);
    await user('deactivate', 'first', '--institution', 'RECAP');
    expect((await user('list')).stdout).toMatch(/^first +RECAP +no +Super Admin$/m);
  });
});

describe('keys', () => {
  it('work from their creation until they are revoked, subscriptions and all', async () => {
    const pul = gateway.as('PUL');
    const { apiKey, secret } = await mutate(
      pul,
      'createApiKey(input: { name: "Catalogue", roles: ["Search"] })',
      'secret apiKey { id }',
    );
    const client = gateway.withKey(secret);
    expect(await client.query('{ viewer { name kind } }')).toEqual({
      viewer: { name: 'Catalogue', kind: 'KEY' },
    });
    await expect(client.query('{ apiKeys { nodes { id } } }')).rejects.toThrow('FORBIDDEN');
    const updates = await client.follow();

    expect(codes(await mutate(gateway.as('CUL'), `revokeApiKey(id: ${apiKey.id})`))).toEqual([
      'KEY_NOT_FOUND id',
    ]);
    expect(codes(await mutate(pul, `revokeApiKey(id: ${apiKey.id})`))).toEqual([]);
    await expect(client.query('{ viewer { name } }')).rejects.toThrow('UNAUTHENTICATED');
    await expect(updates.next()).rejects.toThrow('Closed with 4403');
    expect(
      (await pul.query('{ apiKeys(active: false) { nodes { name } } }')).apiKeys.nodes,
    ).toEqual([{ name: 'Catalogue' }]);
  });

  it('revoke neither themselves nor a key that holds more', async () => {
    const [admin, greater] = [
      await gateway.withRoles('HL', 'User Administrator'),
      await gateway.withRoles('HL', 'Super Admin'),
    ];
    expect(codes(await mutate(admin, `revokeApiKey(id: ${admin.keyId})`))).toEqual([
      'WOULD_LOCK_OUT id',
    ]);
    expect(codes(await mutate(admin, `revokeApiKey(id: ${greater.keyId})`))).toEqual([
      'BEYOND_OWN_PERMISSIONS id',
    ]);
  });
});

describe('roles', () => {
  const define = (client, call, permissions) =>
    mutate(
      client,
      `${call} input: { name: "Clerk", permissions: [${permissions}] })`,
      'role { id permissions }',
    );

  it('are defined by warehouse administrators alone, with effect at once', async () => {
    const warehouse = gateway.as('RECAP');
    await expect(define(gateway.as('PUL'), 'createRole(', 'SEARCH')).rejects.toThrow('FORBIDDEN');
    const { role } = await define(warehouse, 'createRole(', 'SEARCH, MANAGE_USERS');
    expect(codes(await define(warehouse, 'createRole(', 'SEARCH'))).toEqual(['NAME_TAKEN name']);

    const clerk = await gateway.withRoles('RECAP', 'Clerk');
    const update = `updateRole(id: ${role.id},`;
    expect(codes(await define(clerk, update, 'MANAGE_USERS, EXPORT'))).toEqual([
      'BEYOND_OWN_PERMISSIONS permissions',
    ]);
    expect(codes(await define(clerk, update, 'SEARCH'))).toEqual(['WOULD_LOCK_OUT permissions']);
    await define(warehouse, update, 'REFILE');
    expect(await clerk.query('{ viewer { permissions } }')).toEqual({
      viewer: { permissions: ['REFILE'] },
    });

    expect(codes(await mutate(warehouse, `deleteRole(id: ${role.id})`))).toEqual([
      'ROLE_IN_USE id',
    ]);
    await mutate(warehouse, `revokeApiKey(id: ${clerk.keyId})`);
    expect(codes(await mutate(warehouse, `deleteRole(id: ${role.id})`))).toEqual([]);
  });
});

describe("the demo's sandbox", () => {
  const play = async (move, barcode, client = gateway.as('CUL')) =>
    mutate(client, `${move}(barcode: "${barcode}")`, 'sandboxItem { stage item { availability } }');

  it('lets a newcomer ship, scan and refile an item that they can see', async () => {
    const [cul, barcode, hidden] = [
      gateway.as('CUL'),
      await gateway.addItem(),
      await gateway.addItem({ cgd: 'Private' }),
    ];
    const id = await cul.place(barcode);
    await cul.until(id, 'RETRIEVAL_ORDER_PLACED');
    await play('sandboxShip', hidden, gateway.as('PUL'));
    expect(
      (await cul.query('{ sandbox { itemsOut { stage item { barcode } } } }')).sandbox.itemsOut,
    ).toEqual([{ stage: 'ORDERED', item: { barcode } }]);
    expect(codes(await play('sandboxRefile', hidden))).toEqual(['ITEM_NOT_FOUND barcode']);

    expect((await play('sandboxShip', barcode)).sandboxItem.stage).toBe('SHIPPED');
    expect((await play('sandboxFirstScan', barcode)).sandboxItem.stage).toBe('FIRST_SCAN');
    // Neither the owner nor the borrower: whoever plays the warehouse refiles as the warehouse.
    expect((await play('sandboxRefile', barcode, gateway.as('NYPL'))).sandboxItem).toEqual({
      stage: 'ON_SHELF',
      item: { availability: 'AVAILABLE' },
    });
    expect((await cul.request(id)).status).toBe('REFILED');
  });

  it('switches a partner off, and the request recovers when it is back', async () => {
    const pul = gateway.as('PUL');
    const turn = (on) =>
      mutate(pul, `sandboxSwitchPartner(code: "recap", on: ${on})`, 'partner { code kind on }');
    expect((await turn(false)).partner).toEqual({ code: 'RECAP', kind: 'WAREHOUSE', on: false });
    const id = await pul.place(await gateway.addItem());
    await pul.until(id, 'LAS_ITEM_STATUS_PENDING');
    await turn(true);
    expect((await pul.until(id, 'RETRIEVAL_ORDER_PLACED')).needsAttention).toBe(false);
  });

  it('is not there outside the demo', async () => {
    const client = gateway.as('RECAP', (await gateway.startAnother()).url);
    expect(await client.query('{ sandbox { partners { code } } }')).toEqual({ sandbox: null });
    expect(codes(await play('sandboxShip', 'PULTST54322', client))).toEqual(['DEMO_ONLY null']);
    expect(codes(await mutate(client, 'sandboxSwitchPartner(code: "PUL", on: false)'))).toEqual([
      'DEMO_ONLY null',
    ]);
  });
});
