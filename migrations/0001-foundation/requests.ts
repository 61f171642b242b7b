import { type SchemaEditor, SERIAL } from '../../src/db/schema-editor.js';

const STATUSES = [
  'RETRIEVAL_ORDER_PLACED',
  'RECALL_ORDER_PLACED',
  'EDD_ORDER_PLACED',
  'REFILED',
  'CANCELED',
  'EXCEPTION',
  'PENDING',
  'PROCESSING',
  'INITIAL_LOAD',
  'LAS_ITEM_STATUS_PENDING',
];

export async function requestTables(schema: SchemaEditor): Promise<void> {
  await schema.table('request_type_t', {
    REQUEST_TYPE_ID: SERIAL,
    REQUEST_TYPE_CODE: 'VARCHAR(45) NOT NULL',
    REQUEST_TYPE_DESC: 'VARCHAR(45) NOT NULL',
  });
  await schema.rows(
    'request_type_t',
    'REQUEST_TYPE_CODE',
    ['RETRIEVAL', 'RECALL', 'EDD', 'BORROW DIRECT'].map((code) => ({
      REQUEST_TYPE_CODE: code,
      REQUEST_TYPE_DESC: code,
    })),
  );

  await schema.table('request_item_status_t', {
    REQUEST_STATUS_ID: SERIAL,
    REQUEST_STATUS_CODE: 'VARCHAR(45) NOT NULL',
    REQUEST_STATUS_DESC: 'VARCHAR(512) NOT NULL',
  });
  await schema.rows('request_item_status_t', 'REQUEST_STATUS_CODE', [
    ...STATUSES.map((code) => ({
      REQUEST_STATUS_CODE: code,
      REQUEST_STATUS_DESC: code.replaceAll('_', ' '),
    })),
    {
      REQUEST_STATUS_CODE: 'LAS_REFILE_REQUEST_PLACED',
      REQUEST_STATUS_DESC: 'REQUESTS PLACED ON SCH',
    },
  ]);

  await schema.table('request_item_t', {
    REQUEST_ID: SERIAL,
    ITEM_ID: 'INT NOT NULL REFERENCES item_t (ITEM_ID)',
    REQUEST_TYPE_ID: 'INT NOT NULL',
    REQUEST_STATUS_ID: 'INT NOT NULL',
    REQUESTING_INST_ID: 'INT NOT NULL',
    PATRON_ID: 'VARCHAR(45) NOT NULL',
    STOP_CODE: 'VARCHAR(45) NOT NULL',
    NOTES: 'VARCHAR(2000)',
    EMAIL_ID: 'VARCHAR(45)',
    REQ_EXP_DATE: 'DATETIME',
    CREATED_BY: 'VARCHAR(45) NOT NULL',
    CREATED_DATE: 'DATETIME NOT NULL',
    LAST_UPDATED_DATE: 'DATETIME',
    PATRON_EMAIL: 'VARCHAR(254)',
    DETAILS: 'TEXT',
    PROGRESS: 'TEXT',
  });
  for (const column of ['ITEM_ID', 'PATRON_ID', 'REQUEST_STATUS_ID', 'REQUESTING_INST_ID']) {
    await schema.index('request_item_t', [column]);
  }

  await schema.table(
    'request_receipt_t',
    {
      KEY_HASH: 'VARCHAR(64) NOT NULL',
      INPUT_HASH: 'VARCHAR(64) NOT NULL',
      REQUEST_IDS: 'TEXT NOT NULL',
      CREATED_DATE: 'DATETIME NOT NULL',
    },
    ['KEY_HASH'],
  );
}
