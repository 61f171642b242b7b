import assert from 'node:assert/strict';
import { rmSync } from 'node:fs';
import { join } from 'node:path';
import { atMost, report, shown } from '../harness/figures.js';

export const title = 'Export, matching and reconciliation as the catalogue grows';

const numberIn = (output, pattern) => Number(pattern.exec(output)?.[1]);

const JOBS = {
  async export(stage) {
    const folder = join(stage.folder, 'export');
    const result = await stage.command(['export', '--institution', 'HL', '--to', folder]).finish();
    rmSync(folder, { recursive: true });
    const expected = await stage.value(
      `SELECT COUNT(DISTINCT l.BIBLIOGRAPHIC_ID) FROM item_t i JOIN bibliographic_item_t l USING (ITEM_ID)
       WHERE i.OWNING_INST_ID <> ? AND i.COLLECTION_GROUP_ID <> ?`,
      [stage.ids.institution.HL, stage.ids.group.Private],
    );
    assert.equal(numberIn(result.output, /Exported (\d+) bibs/), expected);
    return result;
  },

  async reconciliation(stage) {
    const result = await stage.command(['job', 'run', 'reconcile', '--dry-run']).finish();
    assert.ok(numberIn(result.output, /asked +(\d+)/) > stage.stock.items * 0.8, result.output);
    return result;
  },

  /** A first run at each size: what an earlier one found is forgotten. */
  async matching(stage) {
    await stage.pool.query('TRUNCATE match_key_t');
    await stage.pool.query(
      'UPDATE bibliographic_t SET MA_QUALIFIER = 3, MATCHING_IDENTITY = NULL WHERE MA_QUALIFIER = 0',
    );
    const result = await stage.command(['job', 'run', 'matching']).finish();
    await stage.pool.query('DELETE FROM outbox_t');
    const waiting = 'SELECT COUNT(*) FROM bibliographic_t WHERE MA_QUALIFIER > 0';
    assert.equal(await stage.value(waiting), 0);
    return result;
  },
};

async function measure(stage) {
  const results = {};
  for (const [name, job] of Object.entries(JOBS)) {
    results[name] = await job(stage);
    report(`${name}, ${shown(stage.stock.items)} items`, results[name].seconds, 's');
  }
  return results;
}

export const beforeGrowth = measure;

export async function afterGrowth(stage, small) {
  const large = await measure(stage);
  const growth = stage.options.grownItems / stage.options.items;
  for (const name of Object.keys(JOBS)) {
    const line = (label, figure, unit, target) => {
      const [before, after] = [small[name][figure], large[name][figure]];
      const both = `${shown(before)} to ${shown(after)} ${unit}`;
      report(`${name}: ${label}`, after / before, both, target);
    };
    line('time', 'seconds', 's', atMost(Math.round(growth * 12) / 10));
    line('peak memory', 'megabytes', 'MB', atMost(1.5));
  }
}
