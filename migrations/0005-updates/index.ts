import { type Migration, SERIAL } from '../../src/db/schema-editor.js';
import { adoptRows } from './adoption.js';

export const updates: Migration = {
  name: '0005-updates',
  async up(schema) {
    await schema.table('item_t', { CGD_CHANGE_LOG: 'VARCHAR(45)' });

    await schema.table('submit_outcome_t', {
      SUBMIT_OUTCOME_ID: SERIAL,
      OWNING_INST_ID: 'INT NOT NULL',
      SOURCE_NAME: 'VARCHAR(255)',
      RECORD_NUMBER: 'INT NOT NULL',
      LINE_NUMBER: 'INT NOT NULL',
      BARCODE: 'VARCHAR(255)',
      STATUS: 'VARCHAR(20) NOT NULL',
      DETAILS: 'MEDIUMTEXT NOT NULL',
      CREATED_BY: 'VARCHAR(45) NOT NULL',
      CREATED_DATE: 'DATETIME NOT NULL',
    });
    await schema.index('submit_outcome_t', ['OWNING_INST_ID', 'CREATED_DATE']);
    await schema.index('submit_outcome_t', ['CREATED_DATE']);

    await adoptRows(schema);
  },
};
