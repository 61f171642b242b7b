import { Entity } from '@mikro-orm/core';
import { Id, Int, KeyPart, Text, Time } from '../columns.js';

@Entity({ tableName: 'roles_t' })
export class Role {
  @Id('ROLE_ID') id!: number;
  @Text('ROLE_NAME') name!: string;
  @Text('ROLE_DESCRIPTION') description!: string | null;
}

@Entity({ tableName: 'api_key_t' })
export class ApiKey {
  @Id('API_KEY_ID') id!: number;
  @Text('KEY_NAME') name!: string;
  /** SHA-256, in hex. */
  @Text('KEY_HASH') hash!: string;
  @Int('INSTITUTION_ID') institutionId!: number;
  @Time('CREATED_DATE') createdAt!: Date;
  @Text('CREATED_BY') createdBy!: string;
  @Time('REVOKED_DATE') revokedAt!: Date | null;
}

@Entity({ tableName: 'api_key_role_t' })
export class ApiKeyRole {
  @KeyPart('API_KEY_ID') keyId!: number;
  @KeyPart('ROLE_ID') roleId!: number;
}
