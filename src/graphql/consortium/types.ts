import { Field, ObjectType } from 'type-graphql';
import type { Permission } from '../../consortium/access.js';
import { describedEnum } from '../common/enums.js';

export const PermissionEnum = describedEnum<Permission>(
  'Permission',
  "Something that a role allows, always within the holder's own institution unless that is the warehouse's.",
  {
    SEARCH: 'Read records and requests.',
    PLACE_REQUESTS: 'Place requests.',
    CANCEL_REQUESTS: 'Cancel requests.',
    REFILE: 'Record that items are back on the shelf.',
    REPAIR_REQUESTS: 'Repair flagged requests, and resubmit failed ones.',
    BULK_REQUESTS: 'Request many items at once.',
    CALL_ILS: 'Call an ILS directly, outside any request.',
    ACCESSION: 'Add items to the collection.',
    DEACCESSION: 'Withdraw items from the collection.',
    UPDATE_RECORDS: 'Submit corrected records, and transfer holdings and items.',
    EDIT_COLLECTION_GROUP: "Change an item's collection group.",
    EXPORT: 'Export records.',
    VIEW_REPORTS: 'Read reports.',
    MONITOR: "See the partners' health and the gateway's metrics.",
    MANAGE_JOBS: 'Schedule and run jobs.',
    MANAGE_USERS: 'Manage users and keys.',
  },
);

@ObjectType('DeliveryLocation', {
  description: 'A desk or reading room to which items are delivered.',
  simpleResolvers: true,
})
export class DeliveryLocationType {
  @Field(() => String, { description: 'What a request gives as its `deliveryLocation`.' })
  code!: string;

  @Field(() => String, { description: 'Its name, for display.' })
  name!: string;

  @Field(() => String, { description: 'Its postal address.', nullable: true })
  address!: string | null;
}

@ObjectType('Institution', { description: "A partner library, or the warehouse's own staff." })
export class InstitutionType {
  @Field(() => String, { description: 'Its short code.', simple: true })
  code!: string;

  @Field(() => String, { description: 'Its name, for display.', simple: true })
  name!: string;

  @Field(() => Boolean, { description: 'Whether its people act for every partner.' })
  warehouseStaff!: boolean;

  @Field(() => [DeliveryLocationType], { description: 'All its locations, in order of name.' })
  deliveryLocations!: DeliveryLocationType[];
}

@ObjectType('StorageLocation', { description: 'A warehouse.', simpleResolvers: true })
export class StorageLocationType {
  @Field(() => String, { description: 'Its short code; `UN` where a record named none.' })
  code!: string;

  @Field(() => String, { description: 'Its name, for display.' })
  name!: string;

  @Field(() => Boolean, { description: 'Whether it takes orders.' })
  active!: boolean;
}

@ObjectType('Viewer', { description: 'Whoever is calling.' })
export class ViewerType {
  @Field(() => String, { description: "The key's name, or the user's login." })
  name!: string;

  @Field(() => InstitutionType, { description: 'The institution that they act for.' })
  institution!: InstitutionType;

  @Field(() => [PermissionEnum], { description: 'All that their roles allow.' })
  permissions!: Iterable<Permission>;
}
