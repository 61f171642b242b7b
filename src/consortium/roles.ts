import { Role } from '../db/entities/access.js';
import type { Session } from '../db/session.js';
import { keysOf } from '../support/collections.js';
import { InputError } from '../support/input-error.js';
import { codeKey } from '../support/text.js';
import { type Permission, PERMISSIONS } from './access.js';

export function allRoles(session: Session): Promise<Role[]> {
  return session.em.findAll(Role, { orderBy: { id: 'asc' } });
}

export async function rolesNamed(session: Session, names: readonly string[]): Promise<Role[]> {
  const roles = await allRoles(session);
  const wanted = names.map(codeKey);
  const unknown = names.find((name) => !roles.some((role) => codeKey(role.name) === codeKey(name)));
  if (unknown !== undefined) {
    const known = roles.map(({ name }) => name).join(', ');
    throw new InputError(`There is no role "${unknown}". The roles are: ${known}.`);
  }
  return roles.filter(({ name }) => wanted.includes(codeKey(name)));
}

export async function permissionsOf(
  session: Session,
  roleIds: readonly number[],
): Promise<Set<Permission>> {
  if (roleIds.length === 0) return new Set();
  const rows = await session.rows<{ name: string }>(
    `SELECT p.PERMISSION_NAME AS name FROM role_permission_t g
     JOIN permissions_t p ON p.PERMISSION_ID = g.PERMISSION_ID WHERE g.ROLE_ID IN (?)`,
    [roleIds],
  );
  const granted = new Set(rows.map(({ name }) => codeKey(name)));
  return new Set(keysOf(PERMISSIONS).filter((each) => granted.has(codeKey(PERMISSIONS[each]))));
}
