import { type Migration, type SchemaEditor, SERIAL } from '../src/db/schema-editor.js';

export const jobs: Migration = {
  name: '0008-jobs',
  async up(schema) {
    await schedulerTables(schema);
    await housekeepingTables(schema);
    await reconciliationTable(schema);
  },
};

async function schedulerTables(schema: SchemaEditor): Promise<void> {
  await schema.table('job_t', {
    JOB_ID: SERIAL,
    JOB_NAME: 'VARCHAR(45)',
    JOB_DESC: 'VARCHAR(2000)',
    LAST_EXECUTED_TIME: 'DATETIME',
    NEXT_RUN_TIME: 'DATETIME',
    CRON_EXP: 'VARCHAR(45)',
    STATUS: 'VARCHAR(45)',
    JOB_KEY: 'VARCHAR(45)',
    TIME_ZONE: 'VARCHAR(64)',
  });
  await schema.index('job_t', ['JOB_KEY'], { unique: true });
  await schema.table('job_param_t', { RECORD_NUM: SERIAL, JOB_NAME: 'VARCHAR(45) NOT NULL' });
  await schema.index('job_param_t', ['JOB_NAME']);
  await schema.table('job_param_data_t', {
    JOB_PARAM_DATA_ID: SERIAL,
    PARAM_NAME: 'VARCHAR(100) NOT NULL',
    PARAM_VALUE: 'VARCHAR(2000) NOT NULL',
    RECORD_NUM: 'INT',
  });
  await schema.index('job_param_data_t', ['RECORD_NUM']);

  await schema.table('job_run_t', {
    RUN_ID: SERIAL,
    JOB_KEY: 'VARCHAR(45) NOT NULL',
    STATUS: 'VARCHAR(20) NOT NULL',
    DRY_RUN: 'TINYINT(1) NOT NULL',
    PARAMETERS: 'TEXT NOT NULL',
    REQUESTED_BY: 'VARCHAR(45)',
    CANCELED_BY: 'VARCHAR(45)',
    LEASE: 'VARCHAR(36)',
    LEASED_UNTIL: 'BIGINT NOT NULL',
    ATTEMPTS: 'INT NOT NULL',
    PROGRESS: 'TEXT',
    SUMMARY: 'MEDIUMTEXT',
    PROBLEM: 'TEXT',
    CREATED_DATE: 'DATETIME NOT NULL',
    STARTED_DATE: 'DATETIME',
    FINISHED_DATE: 'DATETIME',
  });
  await schema.index('job_run_t', ['JOB_KEY', 'RUN_ID']);
  await schema.index('job_run_t', ['FINISHED_DATE']);
}

async function housekeepingTables(schema: SchemaEditor): Promise<void> {
  await schema.table('deleted_records_t', {
    DELETED_RECORDS_ID: SERIAL,
    RECORDS_TABLE: 'VARCHAR(50) NOT NULL',
    RECORDS_PRIMARY_KEY: 'VARCHAR(100) NOT NULL',
    DELETED_REPORTED_STATUS: 'VARCHAR(30) NOT NULL',
    DELETED_DATE: 'DATETIME NOT NULL',
    DELETED_BY: 'VARCHAR(50)',
    RECORDS_LOG: 'LONGTEXT',
  });
  await schema.index('deleted_records_t', ['DELETED_REPORTED_STATUS']);

  await schema.table(
    'request_alert_t',
    { REQUEST_ID: 'INT NOT NULL', REASON: 'VARCHAR(20) NOT NULL' },
    ['REQUEST_ID', 'REASON'],
  );

  await schema.table('request_item_t', { IS_EMAIL_PURGED: 'TINYINT(1) NOT NULL DEFAULT 0' });
  await schema.index('request_item_t', ['IS_EMAIL_PURGED']);
  await schema.index('request_receipt_t', ['CREATED_DATE']);
  await schema.index('event_t', ['TOPIC', 'CREATED_DATE']);
  await schema.index('bulk_request_row_t', ['REQUEST_ID']);
}

async function reconciliationTable(schema: SchemaEditor): Promise<void> {
  await schema.table('reconciliation_t', {
    FINDING_ID: SERIAL,
    RUN_ID: 'INT NOT NULL',
    OUTCOME: 'VARCHAR(45) NOT NULL',
    ITEM_ID: 'INT NOT NULL',
    BARCODE: 'VARCHAR(45) NOT NULL',
    OWNING_INST_ID: 'INT NOT NULL',
    IMS_LOCATION_ID: 'INT NOT NULL',
    ITEM_AVAIL_STATUS_ID: 'INT NOT NULL',
    LAS_STATUS: 'VARCHAR(255)',
    REQUEST_ID: 'INT',
    REQUEST_STATUS_ID: 'INT',
    REQUESTING_INST_ID: 'INT',
    REQUESTED_DATE: 'DATETIME',
    CREATED_DATE: 'DATETIME NOT NULL',
  });
  await schema.index('reconciliation_t', ['RUN_ID', 'FINDING_ID']);
  await schema.index('reconciliation_t', ['OWNING_INST_ID', 'FINDING_ID']);
  await schema.index('reconciliation_t', ['CREATED_DATE']);
}
