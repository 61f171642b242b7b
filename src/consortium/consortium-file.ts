import { parse, YAMLError } from 'yaml';
import { z } from 'zod';
import { ilsSettings } from '../adapters/ils/connection.js';
import { lasSettings } from '../adapters/las/settings.js';
import { oidcSettings } from '../adapters/oidc/settings.js';
import { recordServiceSettings } from '../adapters/records/settings.js';
import { describeIssues, InputError } from '../support/input-error.js';
import { type Environment, resolveConnection } from './connection.js';
import { EDD_DELIVERY_CODE, standInPatron, UNKNOWN_LOCATION } from './consortium.js';
import { code, type Connection, institutionSettings, locationSettings } from './settings.js';

// The widths of LAS's own fields.
const ownerCode = code(3);
const stopCode = z.string().min(1).max(8);

const all = z.literal('all');

const deliveryCodeEntry = z.strictObject({
  name: z.string().min(1).max(2000),
  address: z.string().max(2000).optional(),
  circulationDesk: z.string().max(20).optional(),
  stops: z.record(code(), stopCode),
});

const ownerCodeEntry = z.strictObject({
  code: ownerCode,
  name: z.string().min(1).max(2000),
  location: code(),
  edd: z.boolean().default(true),
  deliverTo: z.union([all, z.record(code(), z.union([all, z.array(code())]))], {
    error: 'Give "all", or for each institution "all" or a list of its delivery codes',
  }),
  withdrawTo: z.array(code()).default([]),
});

const institutionEntry = institutionSettings.extend({
  name: z.string().min(1).max(45),
  // Left out, these two keep what is stored, such as the rows of an adopted SCSB database.
  deliveryCodes: z.record(code(), deliveryCodeEntry).optional(),
  ownerCodes: z.array(ownerCodeEntry).optional(),
});

const locationEntry = locationSettings.extend({
  name: z.string().min(1).max(255),
  active: z.boolean().default(true),
});

const consortiumFile = z.strictObject({
  locations: z.record(code(), locationEntry),
  institutions: z.record(code(), institutionEntry),
});

export type ConsortiumFile = z.infer<typeof consortiumFile>;
export type OwnerCodeEntry = z.infer<typeof ownerCodeEntry>;

export function parseYaml(text: string): unknown {
  try {
    return parse(text, { merge: true });
  } catch (error) {
    throw error instanceof YAMLError ? new InputError(error.message) : error;
  }
}

/** Checks a parsed consortium file, and names every problem in it at once. */
export function checkConsortiumFile(content: unknown, environment: Environment): ConsortiumFile {
  const result = consortiumFile.safeParse(content);
  if (!result.success) throw new InputError(describeIssues(result.error).join('\n'));
  const file = result.data;
  const problems = [
    ...locationProblems(file, environment),
    ...partnerProblems(file, environment),
    ...signInProblems(file, environment),
    ...feedProblems(file),
  ];
  if (problems.length > 0) throw new InputError(problems.join('\n'));
  return file;
}

function* connectionProblems(
  schema: z.ZodType,
  connection: Connection | undefined,
  environment: Environment,
  path: string,
): Generator<string> {
  try {
    if (connection) resolveConnection(schema, connection, environment, path);
    else yield `${path}: required`;
  } catch (error) {
    if (!(error instanceof InputError)) throw error;
    yield error.message;
  }
}

function* locationProblems(file: ConsortiumFile, environment: Environment): Generator<string> {
  for (const [name, { las, active }] of Object.entries(file.locations)) {
    if (name === UNKNOWN_LOCATION) yield `locations.${name}: this code stands for "unknown"`;
    if (active) yield* connectionProblems(lasSettings, las, environment, `locations.${name}.las`);
  }
}

function* signInProblems(file: ConsortiumFile, environment: Environment): Generator<string> {
  for (const [name, { signIn }] of Object.entries(file.institutions)) {
    const path = `institutions.${name}.signIn`;
    if (signIn) yield* connectionProblems(oidcSettings, signIn, environment, path);
  }
}

function* feedProblems(file: ConsortiumFile): Generator<string> {
  for (const [name, { exports }] of Object.entries(file.institutions)) {
    const path = `institutions.${name}.exports.feed`;
    for (const owner of exports.feed?.owners ?? []) {
      if (file.institutions[owner]?.warehouseStaff !== false)
        yield `${path}.owners: no partner ${owner}`;
    }
    for (const location of exports.feed?.locations ?? []) {
      if (!file.locations[location]) yield `${path}.locations: no storage location ${location}`;
    }
  }
}

function* partnerProblems(file: ConsortiumFile, environment: Environment): Generator<string> {
  const partners = Object.entries(file.institutions).filter(([, entry]) => !entry.warehouseStaff);
  const seenOwnerCodes = new Set<string>();
  for (const [name, entry] of partners) {
    const path = `institutions.${name}`;
    yield* connectionProblems(ilsSettings, entry.ils, environment, `${path}.ils`);
    if (entry.records) {
      yield* connectionProblems(
        recordServiceSettings,
        entry.records,
        environment,
        `${path}.records`,
      );
    }

    for (const borrower of Object.keys(entry.standInPatrons)) {
      if (borrower !== 'default' && !file.institutions[borrower]) {
        yield `${path}.standInPatrons.${borrower}: no such institution`;
      }
    }
    // Without one, the borrower's own patron barcode would have to go to another library's ILS.
    for (const [borrower] of partners) {
      for (const purpose of ['retrieval', 'edd'] as const) {
        if (borrower !== name && !standInPatron({ ...entry, code: name }, borrower, purpose)) {
          yield `${path}.standInPatrons.${borrower}.${purpose}: required, unless there is a default`;
        }
      }
    }

    for (const [deliveryCode, { stops }] of Object.entries(entry.deliveryCodes ?? {})) {
      const at = `${path}.deliveryCodes.${deliveryCode}`;
      if (deliveryCode === EDD_DELIVERY_CODE) yield `${at}: reserved; set "edd" on an owner code`;
      for (const location of Object.keys(stops)) {
        if (!file.locations[location]) yield `${at}.stops.${location}: no such storage location`;
      }
    }

    for (const [index, { code, location }] of (entry.ownerCodes ?? []).entries()) {
      const at = `${path}.ownerCodes.${index}`;
      if (!file.locations[location]) yield `${at}.location: no storage location ${location}`;
      const key = `${code} at ${location}`;
      if (seenOwnerCodes.has(key)) yield `${at}.code: ${key} is listed twice`;
      seenOwnerCodes.add(key);
    }
  }
}
