import type { Migration } from '../src/db/schema-editor.js';

export const requestDates: Migration = {
  name: '0010-request-dates',
  async up(schema) {
    await schema.index('request_item_t', ['CREATED_DATE']);
  },
};
