import { Entity } from '@mikro-orm/core';
import { Id, Int, Text, Time } from '../columns.js';

export type MatchResultKind =
  'MADE_OPEN' | 'TITLE_EXCEPTION' | 'MATERIAL_TYPE_EXCEPTION' | 'GROUP_TOO_LARGE';

/** Something that matching did, or would not do, which the owner should hear of. */
@Entity({ tableName: 'match_result_t' })
export class MatchResult {
  @Id('MATCH_RESULT_ID') id!: number;
  @Text('KIND') kind!: MatchResultKind;
  @Int('OWNING_INST_ID') ownerId!: number;
  @Int('BIBLIOGRAPHIC_ID') bibId!: number;
  @Int('ITEM_ID') itemId!: number | null;
  /** The record whose copy stays, or with which this one disagrees. */
  @Int('OTHER_BIBLIOGRAPHIC_ID') otherBibId!: number | null;
  @Text('REASON') reason!: string;
  @Time('CREATED_DATE') createdAt!: Date;
}
