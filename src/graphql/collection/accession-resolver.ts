import {
  Arg,
  Args,
  ArgsType,
  Ctx,
  Field,
  FieldResolver,
  Mutation,
  ObjectType,
  Query,
  Resolver,
  Root,
} from 'type-graphql';
import { itemsById } from '../../catalog/items.js';
import { canSeeItem } from '../../catalog/visibility.js';
import {
  accessionItems,
  type AccessionResults,
  MAX_ITEMS_AT_ONCE,
} from '../../collection/accession/accession-items.js';
import type { MissingRecord } from '../../collection/accession/placeholder.js';
import {
  barcodeHistoriesOf,
  incompleteItems,
  type Placeholder,
  placeholdersOf,
} from '../../collection/accession/queries.js';
import type { AccessionResult } from '../../collection/accession/results.js';
import type { Refusal } from '../../consortium/refusal.js';
import type { BarcodeChange, Item } from '../../db/entities/index.js';
import { ItemConnection, ItemType } from '../catalog/types.js';
import { partnerArgument } from '../common/arguments.js';
import { loader } from '../common/loader.js';
import { type Connection, PageArgs, toConnection, toPageRequest } from '../common/paging.js';
import { Payload, RefusalType } from '../common/refusal.js';
import type { Context } from '../context.js';
import {
  AccessionItemsInput,
  AccessionResultType,
  BarcodeChangeType,
  MissingRecordType,
  PlaceholderType,
} from './accession-types.js';

const loadVisibleItem = loader(async ({ runtime, caller }, ids: readonly number[]) => {
  const items = await itemsById(runtime.db, ids);
  return items.map((item) => (item && canSeeItem(caller, item) ? item : null));
});
const loadPlaceholder = loader(({ runtime }, items: readonly Item[]) =>
  placeholdersOf(runtime.db, items),
);
const loadBarcodeHistory = loader(({ runtime, consortium }, items: readonly Item[]) =>
  barcodeHistoriesOf(runtime.db, consortium, items),
);

/** Deaccessioned or not. */
export async function loadItemOfResult(context: Context, id: number | null): Promise<Item | null> {
  return id === null ? null : loadVisibleItem(context, id);
}

@ObjectType({ description: 'The answer to `accessionItems`.' })
class AccessionItemsPayload extends Payload {
  @Field(() => [AccessionResultType], { description: 'One for each barcode, in the order given.' })
  results!: AccessionResult[];
}

@Resolver(() => AccessionResultType)
export class AccessionResolver {
  @Mutation(() => AccessionItemsPayload, {
    description: `Fetches the owners' records of up to ${MAX_ITEMS_AT_ONCE} volumes and stores them. One that is refused holds up no other.`,
  })
  accessionItems(
    @Ctx() { runtime, caller }: Context,
    @Arg('input', () => AccessionItemsInput, { description: 'What has arrived, and where.' })
    input: AccessionItemsInput,
  ): Promise<AccessionResults> {
    return accessionItems(runtime, caller, input);
  }

  @FieldResolver(() => ItemType, {
    description: 'As it is now. Null if it was refused.',
    nullable: true,
  })
  item(@Root() { itemId }: AccessionResult, @Ctx() context: Context): Promise<Item | null> {
    return loadItemOfResult(context, itemId);
  }

  @FieldResolver(() => RefusalType, { description: 'Why it was refused.', nullable: true })
  refusal(@Root() { details }: AccessionResult): Refusal | undefined {
    return details.refusal;
  }

  @FieldResolver(() => MissingRecordType, {
    description: "Why the owner's record could not be had. Null if it came, or was not asked for.",
    nullable: true,
  })
  missingRecord(@Root() { details }: AccessionResult): MissingRecord | undefined {
    return details.missing;
  }

  @FieldResolver(() => [String], {
    description: "Broken records in the owner's reply that were passed over, with their positions.",
  })
  warnings(@Root() { details }: AccessionResult): string[] {
    return details.warnings ?? [];
  }
}

@ArgsType()
class IncompleteItemsArgs extends PageArgs {
  @Field(() => String, { description: "Only this partner's.", nullable: true })
  owner?: string | null;

  @Field(() => Boolean, {
    description: 'True for placeholders only; false for all but them.',
    nullable: true,
  })
  placeholders?: boolean | null;
}

@Resolver(() => ItemType)
export class ItemAccessionResolver {
  @Query(() => ItemConnection, {
    description:
      'Items that cannot circulate until their records are complete, oldest first. A partner sees its own.',
  })
  async incompleteItems(
    @Ctx() { runtime, caller, consortium }: Context,
    @Args(() => IncompleteItemsArgs) args: IncompleteItemsArgs,
  ): Promise<Connection<Item>> {
    const filter = {
      owner: args.owner ? partnerArgument(consortium, 'owner', args.owner) : undefined,
      placeholders: args.placeholders ?? undefined,
    };
    return toConnection(await incompleteItems(runtime.db, caller, filter, toPageRequest(args)));
  }

  @FieldResolver(() => PlaceholderType, {
    description: "Null once it has its owner's record.",
    nullable: true,
  })
  placeholder(@Root() item: Item, @Ctx() context: Context): Promise<Placeholder | null> {
    return loadPlaceholder(context, item);
  }

  @FieldResolver(() => [BarcodeChangeType], {
    description: 'Its changes of barcode, oldest first.',
  })
  barcodeHistory(@Root() item: Item, @Ctx() context: Context): Promise<BarcodeChange[]> {
    return loadBarcodeHistory(context, item);
  }
}
