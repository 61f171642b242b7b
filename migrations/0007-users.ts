import { type Migration, SERIAL } from '../src/db/schema-editor.js';

export const users: Migration = {
  name: '0007-users',
  async up(schema) {
    await schema.table('user_t', {
      USER_ID: SERIAL,
      LOGIN_ID: 'VARCHAR(45) NOT NULL',
      USER_INSTITUTION: 'INT NOT NULL REFERENCES institution_t (INSTITUTION_ID)',
      USER_DESCRIPTION: 'VARCHAR(45) NOT NULL',
      USER_EMAILID: 'VARCHAR(60)',
      CREATED_DATE: 'DATETIME NOT NULL',
      CREATED_BY: 'VARCHAR(45) NOT NULL',
      LAST_UPDATED_DATE: 'DATETIME NOT NULL',
      LAST_UPDATED_BY: 'VARCHAR(45) NOT NULL',
      DEACTIVATED_DATE: 'DATETIME',
    });
    // Not unique: SCSB does not promise that, and an adopted table must not stop the migration.
    await schema.index('user_t', ['USER_INSTITUTION', 'LOGIN_ID']);
    await schema.table(
      'user_role_t',
      {
        USER_ID: 'INT NOT NULL REFERENCES user_t (USER_ID)',
        ROLE_ID: 'INT NOT NULL REFERENCES roles_t (ROLE_ID)',
      },
      ['USER_ID', 'ROLE_ID'],
    );
    await schema.index('user_role_t', ['ROLE_ID']);
    await schema.index('api_key_role_t', ['ROLE_ID']);
    await schema.index('api_key_t', ['INSTITUTION_ID']);

    await schema.table('user_session_t', {
      SESSION_ID: SERIAL,
      TOKEN_HASH: 'VARCHAR(64) NOT NULL',
      USER_ID: 'INT NOT NULL REFERENCES user_t (USER_ID)',
      EXPIRY_DATE: 'DATETIME NOT NULL',
    });
    await schema.index('user_session_t', ['TOKEN_HASH'], { unique: true });
    await schema.index('user_session_t', ['USER_ID']);
    await schema.index('user_session_t', ['EXPIRY_DATE']);
  },
};
