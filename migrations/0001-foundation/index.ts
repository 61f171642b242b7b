import type { Migration } from '../../src/db/schema-editor.js';
import { accessTables } from './access.js';
import { catalogTables } from './catalog.js';
import { consortiumTables } from './consortium.js';
import { requestTables } from './requests.js';
import { workflowTables } from './workflow.js';

export const foundation: Migration = {
  name: '0001-foundation',
  async up(schema) {
    await consortiumTables(schema);
    await accessTables(schema);
    await catalogTables(schema);
    await requestTables(schema);
    await workflowTables(schema);
  },
};
