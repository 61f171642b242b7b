import {
  Arg,
  Args,
  Ctx,
  Field,
  FieldResolver,
  ID,
  Mutation,
  ObjectType,
  Query,
  Resolver,
  Root,
} from 'type-graphql';
import type { Task } from '../../db/entities/workflow.js';
import {
  canAbandon,
  flaggedTasks,
  repairTask,
  summaryOf,
} from '../../operations/monitoring/flagged-tasks.js';
import { toId } from '../../support/text.js';
import {
  type Connection,
  connectionType,
  PageArgs,
  toConnection,
  toPageRequest,
} from '../common/paging.js';
import { Payload } from '../common/refusal.js';
import type { Context } from '../context.js';

@ObjectType({
  description: 'Background work that needs a person to look at it, such as refused mail.',
})
class FlaggedTask {
  @Field(() => ID, { description: 'For `retryTask`, `confirmTask` and `abandonTask`.' })
  id!: number;

  @Field(() => String, { description: 'What kind of work it is, such as `mail`.' })
  kind!: string;

  @Field(() => String, { description: 'Its queue, as the metrics name it.' })
  queue!: string;

  @Field(() => String, { name: 'reason', description: 'What is wrong.' })
  problem!: string;

  @Field(() => Boolean, {
    name: 'outcomeUnknown',
    description: 'Whether a partner may have acted without our knowing.',
  })
  inDoubt!: boolean;
}

const FlaggedTaskConnection = connectionType('FlaggedTask', () => FlaggedTask);

@ObjectType({ description: 'The answer to the repair of a task. The workers take it from there.' })
class RepairTaskPayload extends Payload {}

const TASK_ID = { description: 'The id of one of `flaggedTasks`.' };

@Resolver(() => FlaggedTask)
export class FlaggedTaskResolver {
  @Query(() => FlaggedTaskConnection, {
    description: "For warehouse staff: flagged work other than requests' steps, oldest first.",
  })
  async flaggedTasks(
    @Ctx() { runtime, caller }: Context,
    @Args(() => PageArgs) page: PageArgs,
  ): Promise<Connection<Task>> {
    return toConnection(await flaggedTasks(runtime.db, caller, toPageRequest(page)));
  }

  @FieldResolver(() => String, { description: 'What it is about.' })
  summary(@Root() task: Task): string {
    return summaryOf(task);
  }

  @FieldResolver(() => Date, { description: 'When it first went wrong.' })
  since(@Root() { failingSince, createdAt }: Task): Date {
    return new Date(failingSince ?? createdAt);
  }

  @FieldResolver(() => Boolean, { description: 'Whether the gateway still tries by itself.' })
  retrying(@Root() { dueAt }: Task): boolean {
    return dueAt !== null;
  }

  @FieldResolver(() => Boolean, { description: 'Whether `abandonTask` applies to it.' })
  abandonable(@Root() task: Task): boolean {
    return canAbandon(task);
  }

  @Mutation(() => RepairTaskPayload, { description: 'Runs a flagged task again now.' })
  retryTask(
    @Ctx() { runtime, caller }: Context,
    @Arg('id', () => ID, TASK_ID) id: string,
  ): Promise<Payload> {
    return repairTask(runtime, caller, toId(id), 'retry');
  }

  @Mutation(() => RepairTaskPayload, {
    description: 'Records that a call whose outcome was unknown did take effect.',
  })
  confirmTask(
    @Ctx() { runtime, caller }: Context,
    @Arg('id', () => ID, TASK_ID) id: string,
  ): Promise<Payload> {
    return repairTask(runtime, caller, toId(id), 'confirm');
  }

  @Mutation(() => RepairTaskPayload, {
    description: 'Gives a flagged task up: a notice goes unsent, and a call counts as refused.',
  })
  abandonTask(
    @Ctx() { runtime, caller }: Context,
    @Arg('id', () => ID, TASK_ID) id: string,
  ): Promise<Payload> {
    return repairTask(runtime, caller, toId(id), 'abandon');
  }
}
