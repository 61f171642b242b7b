import type { Migration } from '../src/db/schema-editor.js';

export const importProgress: Migration = {
  name: '0002-import-progress',
  async up(schema) {
    await schema.table(
      'import_progress_t',
      { FINGERPRINT: 'VARCHAR(64) NOT NULL', PROGRESS: 'TEXT NOT NULL' },
      ['FINGERPRINT'],
    );
  },
};
