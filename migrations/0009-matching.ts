import type { Migration } from '../src/db/schema-editor.js';

export const matching: Migration = {
  name: '0009-matching',
  async up(schema) {
    await schema.table('bibliographic_t', {
      MATCHING_IDENTITY: 'VARCHAR(100)',
      MATCH_SCORE: 'TINYINT DEFAULT 0',
      ANAMOLY_FLAG: 'TINYINT DEFAULT 0',
      MA_QUALIFIER: 'TINYINT DEFAULT 0',
    });
    await schema.index('bibliographic_t', ['MATCHING_IDENTITY']);
    await schema.index('bibliographic_t', ['MA_QUALIFIER']);
    await schema.table('item_t', { INITIAL_MATCHING_DATE: 'DATE' });
  },
};
