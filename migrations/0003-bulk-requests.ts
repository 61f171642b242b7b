import { type Migration, SERIAL } from '../src/db/schema-editor.js';

export const bulkRequests: Migration = {
  name: '0003-bulk-requests',
  async up(schema) {
    await schema.table('bulk_customer_code_t', {
      BULK_CUSTOMER_CODE_ID: SERIAL,
      CUSTOMER_CODE: 'VARCHAR(45) NOT NULL',
      DESCRIPTION: 'VARCHAR(2000) NOT NULL',
      OWNING_INST_ID: 'INT',
      IMS_LOCATION_ID: 'INT',
    });
    await schema.index('bulk_customer_code_t', ['OWNING_INST_ID']);

    await schema.table('bulk_request_item_t', {
      BULK_REQUEST_ID: SERIAL,
      BULK_REQUEST_NAME: 'VARCHAR(255) NOT NULL',
      BULK_REQUEST_FILE_NAME: 'VARCHAR(255) NOT NULL',
      BULK_REQUEST_FILE_DATA: 'LONGBLOB NOT NULL',
      CREATED_BY: 'VARCHAR(45) NOT NULL',
      CREATED_DATE: 'DATETIME NOT NULL',
      LAST_UPDATED_DATE: 'DATETIME',
      PATRON_ID: 'VARCHAR(45) NOT NULL',
      STOP_CODE: 'VARCHAR(45) NOT NULL',
      REQUESTING_INST_ID: 'INT NOT NULL',
      REQUEST_STATUS: 'VARCHAR(45) NOT NULL',
      NOTES: 'VARCHAR(2000)',
      EMAIL_ID: 'VARCHAR(100)',
      IMS_LOCATION_ID: 'INT',
      REPORT_EMAIL: 'VARCHAR(254)',
      STARTED_DATE: 'DATETIME',
    });
    await schema.index('bulk_request_item_t', ['REQUESTING_INST_ID']);

    await schema.table(
      'bulk_request_t',
      { BULK_REQUEST_ID: 'INT NOT NULL', REQUEST_ID: 'INT NOT NULL' },
      ['BULK_REQUEST_ID', 'REQUEST_ID'],
    );
    await schema.index('bulk_request_t', ['REQUEST_ID']);

    await schema.table('bulk_request_row_t', {
      ROW_ID: SERIAL,
      BULK_REQUEST_ID: 'INT NOT NULL',
      LINE_NUMBER: 'INT NOT NULL',
      BARCODE: 'VARCHAR(100) NOT NULL',
      CUSTOMER_CODE: 'VARCHAR(45)',
      ROW_STATE: 'VARCHAR(20) NOT NULL',
      REFUSAL_CODE: 'VARCHAR(45)',
      REASON: 'TEXT',
      REQUEST_ID: 'INT',
    });
    await schema.index('bulk_request_row_t', ['BULK_REQUEST_ID', 'ROW_ID']);
    await schema.index('bulk_request_row_t', ['BULK_REQUEST_ID', 'ROW_STATE']);
  },
};
