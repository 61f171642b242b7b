import type { EntityClass, EntityMetadata, EntityProperty, Platform } from '@mikro-orm/core';
import type { EntityManager } from '@mikro-orm/knex';
import { indexBy, required } from '../support/collections.js';
import { RowReader } from './row-reader.js';

/** How an entity is stored, by its own mapping, so that SQL written by hand needs no second one. */
export class Table<Row extends object> {
  static readonly #known = new WeakMap<EntityMetadata, unknown>();

  readonly name: string;
  /** Of all but the lazy columns. */
  readonly reader: RowReader<Row>;
  readonly #properties: Map<string, EntityProperty>;
  readonly #narrowReaders = new Map<string, RowReader<object>>();

  private constructor(
    { tableName, props }: EntityMetadata,
    private readonly platform: Platform,
  ) {
    this.name = tableName;
    this.#properties = indexBy(props, ({ name }) => name);
    const eager = props.filter(({ lazy }) => !lazy);
    this.reader = new RowReader(eager, platform);
  }

  static of<Row extends object>(em: EntityManager, entity: EntityClass<Row>): Table<Row> {
    const metadata = em.getMetadata(entity) as EntityMetadata;
    if (!this.#known.has(metadata)) {
      this.#known.set(metadata, new Table(metadata, em.getPlatform()));
    }
    return this.#known.get(metadata) as Table<Row>;
  }

  readerOf<Name extends keyof Row & string>(names: readonly Name[]): RowReader<Pick<Row, Name>> {
    const key = names.join();
    let reader = this.#narrowReaders.get(key);
    if (!reader) {
      const properties = names.map((name) => this.#property(name));
      this.#narrowReaders.set(key, (reader = new RowReader(properties, this.platform)));
    }
    return reader;
  }

  has(name: string): boolean {
    return this.#properties.has(name);
  }

  readonly columnOf = (name: keyof Row & string): string => this.#property(name).fieldNames.join();

  /** A property's value as its column holds it. */
  stored(name: keyof Row & string, value: unknown): unknown {
    const { customType } = this.#property(name);
    return customType ? customType.convertToDatabaseValue(value, this.platform) : value;
  }

  /** What is to be written for the properties that are not undefined. */
  cellsOf(row: Partial<Row>): { columns: string[]; values: unknown[] } {
    const names = (Object.keys(row) as (keyof Row & string)[]).filter(
      (name) => row[name] !== undefined,
    );
    return {
      columns: names.map((name) => `\`${this.columnOf(name)}\``),
      values: names.map((name) => this.stored(name, row[name])),
    };
  }

  #property(name: string): EntityProperty {
    return this.#properties.get(name) ?? required<never>(null, `property ${name} of ${this.name}`);
  }
}
