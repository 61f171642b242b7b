import type { Session } from '../db/session.js';
import { usingIndex } from '../db/sql.js';

/**
 * SQL for the live bibs, called `alias`, that matching has grouped with the bib `of`. Most bibs have
 * no group, which misleads MariaDB twice: it doubts the index, and it looks up null like any value.
 */
export function groupMates(session: Session, alias: string, of: string) {
  const index = usingIndex(session, 'bibliographic_t_matching_identity_is_deleted');
  return {
    table: `bibliographic_t ${alias} ${index}`,
    on: `${alias}.MATCHING_IDENTITY = COALESCE(NULLIF(${of}.MATCHING_IDENTITY, ''), 'none')
         AND ${alias}.IS_DELETED = 0 AND ${alias}.BIBLIOGRAPHIC_ID <> ${of}.BIBLIOGRAPHIC_ID`,
  };
}
