import type { EntityProperty, Platform } from '@mikro-orm/core';

type Convert = (value: unknown) => unknown;

/** A time from a raw row: epoch milliseconds on SQLite, a UTC string on MySQL. */
function dateOf(value: unknown): Date {
  return new Date(typeof value === 'string' ? `${value.replace(' ', 'T')}Z` : (value as number));
}

function converterOf(property: EntityProperty, platform: Platform): Convert | undefined {
  const { customType, runtimeType } = property;
  if (runtimeType === 'boolean') return Boolean;
  if (runtimeType === 'Date') return dateOf;
  return customType && ((value): unknown => customType.convertToJSValue(value, platform));
}

/** Turns raw rows into plain objects of an entity's shape, following the entity's own mapping. */
export class RowReader<Row extends object> {
  /** The select list, for a table called `t`. */
  readonly columns: string;
  readonly #converters: [string, Convert][];

  constructor(properties: EntityProperty[], platform: Platform) {
    this.columns = properties
      .map(({ name, fieldNames }) => `t.${fieldNames.join()} AS \`${name}\``)
      .join(', ');
    this.#converters = properties.flatMap((property): [string, Convert][] => {
      const convert = converterOf(property, platform);
      return convert ? [[property.name, convert]] : [];
    });
  }

  read<Extra extends object>(rows: Record<string, unknown>[]): (Row & Extra)[] {
    for (const row of rows) {
      for (const [name, convert] of this.#converters) {
        if (row[name] !== null) row[name] = convert(row[name]);
      }
    }
    return rows as (Row & Extra)[];
  }
}
