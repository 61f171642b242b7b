import { type SchemaEditor, SERIAL } from '../../src/db/schema-editor.js';

const OWNED_RECORD = {
  OWNING_INST_ID: 'INT NOT NULL',
  IS_DELETED: 'TINYINT(1) NOT NULL DEFAULT 0',
  CREATED_DATE: 'DATETIME NOT NULL',
  CREATED_BY: 'VARCHAR(45) NOT NULL',
  LAST_UPDATED_DATE: 'DATETIME',
  LAST_UPDATED_BY: 'VARCHAR(45) NOT NULL',
};
const BIB = 'INT NOT NULL REFERENCES bibliographic_t (BIBLIOGRAPHIC_ID)';
const HOLDINGS = 'INT NOT NULL REFERENCES holdings_t (HOLDINGS_ID)';
const ITEM = 'INT NOT NULL REFERENCES item_t (ITEM_ID)';

export async function catalogTables(schema: SchemaEditor): Promise<void> {
  await masterTables(schema);
  await recordTables(schema);
  await linkTables(schema);

  await schema.table('item_change_log_t', {
    ITEM_CHANGE_LOG_ID: SERIAL,
    UPDATED_BY: 'VARCHAR(45)',
    UPDATED_DATE: 'DATETIME',
    OPERATION_TYPE: 'VARCHAR(200)',
    RECORD_ID: 'INT',
    NOTES: 'VARCHAR(2000)',
  });
  await schema.index('item_change_log_t', ['RECORD_ID']);
}

async function masterTables(schema: SchemaEditor): Promise<void> {
  await schema.table('item_status_t', {
    ITEM_STATUS_ID: SERIAL,
    STATUS_CODE: 'VARCHAR(45) NOT NULL',
    STATUS_DESC: 'VARCHAR(2000) NOT NULL',
  });
  await schema.rows(
    'item_status_t',
    'STATUS_CODE',
    ['Available', 'Not Available'].map((code) => ({ STATUS_CODE: code, STATUS_DESC: code })),
  );

  await schema.table('collection_group_t', {
    COLLECTION_GROUP_ID: SERIAL,
    COLLECTION_GROUP_CODE: 'VARCHAR(45) NOT NULL',
    COLLECTION_GROUP_DESC: 'VARCHAR(45)',
    CREATED_DATE: 'DATETIME NOT NULL',
    LAST_UPDATED_DATE: 'DATETIME',
  });
  // In SCSB's order, since callers of the export route send these rows' ids.
  await schema.rows(
    'collection_group_t',
    'COLLECTION_GROUP_CODE',
    ['Shared', 'Open', 'Private', 'NA', 'Committed', 'Uncommittable'].map((code) => ({
      COLLECTION_GROUP_CODE: code,
      COLLECTION_GROUP_DESC: code,
      CREATED_DATE: new Date(),
    })),
  );
}

async function recordTables(schema: SchemaEditor): Promise<void> {
  await schema.table('bibliographic_t', {
    BIBLIOGRAPHIC_ID: SERIAL,
    OWNING_INST_BIB_ID: 'VARCHAR(45) NOT NULL',
    ...OWNED_RECORD,
    CATALOGING_STATUS: 'VARCHAR(20)',
    TITLE: 'VARCHAR(2000)',
    AUTHOR: 'VARCHAR(2000)',
    CONTENT: 'LONGBLOB NOT NULL',
  });
  await schema.index('bibliographic_t', ['OWNING_INST_ID', 'OWNING_INST_BIB_ID'], { unique: true });

  await schema.table('holdings_t', {
    HOLDINGS_ID: SERIAL,
    OWNING_INST_HOLDINGS_ID: 'VARCHAR(100) NOT NULL',
    ...OWNED_RECORD,
    CONTENT: 'LONGBLOB NOT NULL',
  });
  await schema.index('holdings_t', ['OWNING_INST_ID', 'OWNING_INST_HOLDINGS_ID'], { unique: true });

  await schema.table('item_t', {
    ITEM_ID: SERIAL,
    BARCODE: 'VARCHAR(45) NOT NULL',
    OWNING_INST_ITEM_ID: 'VARCHAR(45) NOT NULL',
    ...OWNED_RECORD,
    CUSTOMER_CODE: 'VARCHAR(45) NOT NULL',
    IMS_LOCATION_ID: 'INT NOT NULL',
    ITEM_AVAIL_STATUS_ID: 'INT NOT NULL',
    COLLECTION_GROUP_ID: 'INT NOT NULL',
    CATALOGING_STATUS: 'VARCHAR(20)',
    CALL_NUMBER: 'VARCHAR(2000)',
    CALL_NUMBER_TYPE: 'VARCHAR(80)',
    COPY_NUMBER: 'INT',
    VOLUME_PART_YEAR: 'VARCHAR(2000)',
    USE_RESTRICTIONS: 'VARCHAR(2000)',
    ITEM_LIBRARY: 'VARCHAR(20)',
  });
  await schema.index('item_t', ['OWNING_INST_ID', 'OWNING_INST_ITEM_ID'], { unique: true });
  // Not unique: in an SCSB database a deaccessioned item may share its barcode with a live one.
  await schema.index('item_t', ['BARCODE']);
}

async function linkTables(schema: SchemaEditor): Promise<void> {
  await schema.table('bibliographic_holdings_t', {
    BIBLIOGRAPHIC_HOLDINGS_ID: SERIAL,
    BIBLIOGRAPHIC_ID: BIB,
    HOLDINGS_ID: HOLDINGS,
  });
  await schema.index('bibliographic_holdings_t', ['BIBLIOGRAPHIC_ID', 'HOLDINGS_ID'], {
    unique: true,
  });
  await schema.index('bibliographic_holdings_t', ['HOLDINGS_ID', 'BIBLIOGRAPHIC_ID']);

  await schema.table('bibliographic_item_t', {
    BIBLIOGRAPHIC_ITEM_ID: SERIAL,
    BIBLIOGRAPHIC_ID: BIB,
    ITEM_ID: ITEM,
  });
  await schema.index('bibliographic_item_t', ['BIBLIOGRAPHIC_ID', 'ITEM_ID'], { unique: true });
  await schema.index('bibliographic_item_t', ['ITEM_ID', 'BIBLIOGRAPHIC_ID']);

  await schema.table('item_holdings_t', { ITEM_ID: ITEM, HOLDINGS_ID: HOLDINGS }, [
    'ITEM_ID',
    'HOLDINGS_ID',
  ]);
  await schema.index('item_holdings_t', ['HOLDINGS_ID', 'ITEM_ID']);
}
