import { type SchemaEditor, SERIAL } from '../../src/db/schema-editor.js';

const SEARCH = ['View and print reports', 'Search'];
const REQUEST = [
  "Place requests for own institution's items and Shared/Open items of other institution",
  'Place all requests',
  'Cancel requests',
  'Refile',
  ...SEARCH,
];
const COLLECTION = ['Write/Edit CGD', 'Deaccession', 'Accession', 'Update Records', ...REQUEST];
const DESK = ['Request Items', 'Cancel all requests', 'ReSubmit Request'];
const ADMINISTRATOR = ['Create User', ...DESK, ...COLLECTION];

/** SCSB's roles, with permissions of our own for the routes that it opened to every key. */
const ROLES: Record<string, { description: string; permissions: string[] }> = {
  'Super Admin': {
    description: 'Everything',
    permissions: [
      ...ADMINISTRATOR,
      'Bulk Request',
      'View Monitoring',
      'Data Export',
      'Call ILS',
      'Manage Jobs',
    ],
  },
  'User Administrator': {
    description: 'Manages users and keys, requests and the collection',
    permissions: ADMINISTRATOR,
  },
  Request: { description: 'Places, cancels and refiles requests', permissions: REQUEST },
  Collection: {
    description: 'Manages the collection, and places requests',
    permissions: [...COLLECTION, 'Data Export'],
  },
  Repository: {
    description: 'Warehouse work: requests, bulk requests, accession and refile',
    permissions: [
      ...REQUEST,
      ...DESK,
      'Search (barcode number masked)',
      'Bulk Request',
      'Accession',
      'View Monitoring',
    ],
  },
  Search: { description: 'Searches the catalogue and reads reports', permissions: SEARCH },
};

export async function accessTables(schema: SchemaEditor): Promise<void> {
  await schema.table('permissions_t', {
    PERMISSION_ID: SERIAL,
    PERMISSION_NAME: 'VARCHAR(120)',
    PERMISSION_DESCRIPTION: 'VARCHAR(80)',
  });
  await schema.table('roles_t', {
    ROLE_ID: SERIAL,
    ROLE_NAME: 'VARCHAR(45) NOT NULL',
    ROLE_DESCRIPTION: 'VARCHAR(80)',
    CREATED_DATE: 'DATETIME NOT NULL',
    CREATED_BY: 'VARCHAR(45) NOT NULL',
    LAST_UPDATED_DATE: 'DATETIME NOT NULL',
    LAST_UPDATED_BY: 'VARCHAR(45) NOT NULL',
  });
  await schema.index('roles_t', ['ROLE_NAME'], { unique: true });
  await schema.table(
    'role_permission_t',
    {
      ROLE_ID: 'INT NOT NULL REFERENCES roles_t (ROLE_ID)',
      PERMISSION_ID: 'INT NOT NULL REFERENCES permissions_t (PERMISSION_ID)',
    },
    ['ROLE_ID', 'PERMISSION_ID'],
  );

  await schema.table('api_key_t', {
    API_KEY_ID: SERIAL,
    KEY_NAME: 'VARCHAR(45) NOT NULL',
    KEY_HASH: 'VARCHAR(64) NOT NULL',
    INSTITUTION_ID: 'INT NOT NULL REFERENCES institution_t (INSTITUTION_ID)',
    CREATED_DATE: 'DATETIME NOT NULL',
    CREATED_BY: 'VARCHAR(45) NOT NULL',
    REVOKED_DATE: 'DATETIME',
  });
  await schema.index('api_key_t', ['KEY_HASH'], { unique: true });
  await schema.table(
    'api_key_role_t',
    {
      API_KEY_ID: 'INT NOT NULL REFERENCES api_key_t (API_KEY_ID)',
      ROLE_ID: 'INT NOT NULL REFERENCES roles_t (ROLE_ID)',
    },
    ['API_KEY_ID', 'ROLE_ID'],
  );

  const now = new Date();
  for (const [name, { description, permissions }] of Object.entries(ROLES)) {
    await schema.rows(
      'permissions_t',
      'PERMISSION_NAME',
      permissions.map((permission) => ({ PERMISSION_NAME: permission })),
    );
    await schema.rows('roles_t', 'ROLE_NAME', [
      {
        ROLE_NAME: name,
        ROLE_DESCRIPTION: description,
        CREATED_DATE: now,
        CREATED_BY: 'shelfbus',
        LAST_UPDATED_DATE: now,
        LAST_UPDATED_BY: 'shelfbus',
      },
    ]);
    await schema.execute(
      `INSERT INTO role_permission_t (ROLE_ID, PERMISSION_ID)
       SELECT r.ROLE_ID, p.PERMISSION_ID FROM roles_t r, permissions_t p
       WHERE r.ROLE_NAME = ? AND p.PERMISSION_NAME IN (?) AND NOT EXISTS (
         SELECT 1 FROM role_permission_t g
         WHERE g.ROLE_ID = r.ROLE_ID AND g.PERMISSION_ID = p.PERMISSION_ID)`,
      [name, permissions],
    );
  }
}
