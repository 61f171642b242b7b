import { type Migration, SERIAL } from '../src/db/schema-editor.js';

export const matching: Migration = {
  name: '0009-matching',
  async up(schema) {
    await schema.table('bibliographic_t', {
      MATCHING_IDENTITY: 'VARCHAR(100)',
      MATCH_SCORE: 'TINYINT DEFAULT 0',
      ANAMOLY_FLAG: 'TINYINT DEFAULT 0',
      MA_QUALIFIER: 'TINYINT DEFAULT 0',
    });
    await schema.index('bibliographic_t', ['MATCHING_IDENTITY', 'IS_DELETED']);
    await schema.index('bibliographic_t', ['MA_QUALIFIER']);
    await schema.table('item_t', { INITIAL_MATCHING_DATE: 'DATE' });

    const mysql = schema.dialect === 'mysql';
    const key = `CHAR(20)${mysql ? ' CHARACTER SET ascii COLLATE ascii_bin' : ''} NOT NULL`;
    await schema.execute(
      `CREATE TABLE IF NOT EXISTS match_key_t (
         MATCH_KEY ${key}, BIBLIOGRAPHIC_ID INT NOT NULL, POINTS TINYINT NOT NULL,
         PRIMARY KEY (MATCH_KEY, BIBLIOGRAPHIC_ID)
       ) ${mysql ? 'ENGINE=InnoDB' : 'WITHOUT ROWID'}`,
    );
    await schema.index('match_key_t', ['BIBLIOGRAPHIC_ID', 'POINTS']);
    await schema.table(
      'junk_match_key_t',
      { MATCH_KEY: key, DESCRIPTION: 'VARCHAR(255) NOT NULL' },
      ['MATCH_KEY'],
    );

    await schema.table('match_result_t', {
      MATCH_RESULT_ID: SERIAL,
      KIND: 'VARCHAR(45) NOT NULL',
      OWNING_INST_ID: 'INT NOT NULL',
      BIBLIOGRAPHIC_ID: 'INT NOT NULL',
      ITEM_ID: 'INT',
      OTHER_BIBLIOGRAPHIC_ID: 'INT',
      REASON: 'VARCHAR(500) NOT NULL',
      CREATED_DATE: 'DATETIME NOT NULL',
    });
    await schema.index('match_result_t', ['OWNING_INST_ID']);
    await schema.index('match_result_t', ['CREATED_DATE']);
    await schema.index('match_result_t', ['BIBLIOGRAPHIC_ID']);
  },
};
