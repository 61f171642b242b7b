import { type Migration, type SchemaEditor, SERIAL } from '../src/db/schema-editor.js';

/** What an item was when it came or went, so that reports can count by it. */
const DATED_OUTCOME = {
  BARCODE: 'VARCHAR(100) NOT NULL',
  ITEM_ID: 'INT',
  OWNING_INST_ID: 'INT',
  COLLECTION_GROUP_ID: 'INT',
  CREATED_BY: 'VARCHAR(100) NOT NULL',
  CREATED_DATE: 'DATETIME NOT NULL',
};

export const accession: Migration = {
  name: '0004-accession',
  async up(schema) {
    await accessionTables(schema);
    await placeholderTables(schema);
    await deaccessionTables(schema);
  },
};

async function accessionTables(schema: SchemaEditor): Promise<void> {
  await schema.table('accession_t', {
    ACCESSION_ID: SERIAL,
    ACCESSION_REQUEST: 'LONGBLOB',
    CREATED_DATE: 'DATETIME',
    ACCESSION_STATUS: 'VARCHAR(45)',
    INSTITUTION_ID: 'INT',
    CREATED_BY: 'VARCHAR(100)',
    ITEM_COUNT: 'INT',
    DONE_COUNT: 'INT NOT NULL DEFAULT 0',
    FINISHED_DATE: 'DATETIME',
  });
  await schema.index('accession_t', ['ACCESSION_STATUS']);
  await schema.index('accession_t', ['INSTITUTION_ID']);

  await schema.table('accession_result_t', {
    ACCESSION_RESULT_ID: SERIAL,
    ACCESSION_ID: 'INT',
    BATCH_POSITION: 'INT',
    CUSTOMER_CODE: 'VARCHAR(100) NOT NULL',
    OUTCOME: 'VARCHAR(45) NOT NULL',
    DETAILS: 'MEDIUMTEXT NOT NULL',
    ...DATED_OUTCOME,
  });
  await schema.index('accession_result_t', ['ACCESSION_ID', 'BATCH_POSITION'], { unique: true });
  await schema.index('accession_result_t', ['ACCESSION_ID', 'ACCESSION_RESULT_ID']);
  await schema.index('accession_result_t', ['CREATED_DATE']);

  await schema.table('item_barcode_history_t', {
    HISTORY_ID: SERIAL,
    OWNING_INST: 'VARCHAR(45)',
    OWNING_INST_ITEM_ID: 'VARCHAR(45)',
    OLD_BARCODE: 'VARCHAR(45)',
    NEW_BARCODE: 'VARCHAR(45)',
    CREATED_DATE: 'DATETIME',
  });
  await schema.index('item_barcode_history_t', ['OWNING_INST_ITEM_ID']);
}

async function placeholderTables(schema: SchemaEditor): Promise<void> {
  await schema.table('owning_inst_id_seq', { ID: SERIAL });
  await schema.table('placeholder_t', {
    PLACEHOLDER_ID: SERIAL,
    ITEM_ID: 'INT NOT NULL',
    CAUSE: 'VARCHAR(45) NOT NULL',
    MESSAGE: 'TEXT NOT NULL',
    TRIES: 'INT NOT NULL',
    LAST_TRY_DATE: 'DATETIME NOT NULL',
    NEXT_TRY_DATE: 'DATETIME NOT NULL',
  });
  await schema.index('placeholder_t', ['ITEM_ID'], { unique: true });
  await schema.index('item_t', ['CATALOGING_STATUS']);
}

async function deaccessionTables(schema: SchemaEditor): Promise<void> {
  await schema.table('item_t', { IS_WITHDRAWING: 'TINYINT(1) NOT NULL DEFAULT 0' });
  await schema.table('deaccession_t', {
    DEACCESSION_ID: SERIAL,
    STATUS: 'VARCHAR(45) NOT NULL',
    IMS_LOCATION_ID: 'INT',
    METHOD: 'VARCHAR(45)',
    DELIVERY_CODE: 'VARCHAR(100)',
    USERNAME: 'VARCHAR(100)',
    NOTES: 'VARCHAR(2000)',
    REFUSAL: 'TEXT',
    PROBLEM: 'TEXT',
    FINISHED_DATE: 'DATETIME',
    ...DATED_OUTCOME,
  });
  for (const column of ['ITEM_ID', 'OWNING_INST_ID', 'STATUS', 'FINISHED_DATE']) {
    await schema.index('deaccession_t', [column]);
  }
}
