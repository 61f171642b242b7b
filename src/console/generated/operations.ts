/** Internal type. DO NOT USE DIRECTLY. */
type Exact<T extends { [key: string]: unknown }> = { [K in keyof T]: T[K] };
/** Internal type. DO NOT USE DIRECTLY. */
export type Incremental<T> = T | { [P in keyof T]?: P extends ' $fragmentName' | '__typename' ? T[P] : never };
import type { TypedDocumentNode as DocumentNode } from '@graphql-typed-document-node/core';
/** Whether an item can be had from the warehouse now. */
export type Availability =
  /** No request has it. */
  | 'AVAILABLE'
  /** A request has it, its record is incomplete, or its owner's lending is frozen. */
  | 'NOT_AVAILABLE';

/** The terms on which an owner keeps an item in the warehouse (its CGD). */
export type CollectionGroup =
  /** Shared, and promised to be kept even where there are other copies. */
  | 'COMMITTED'
  /** Not known, as on a placeholder record. */
  | 'NA'
  /** Open to every partner's patrons, with no promise to keep it. */
  | 'OPEN'
  /** For its owner's patrons only, and invisible to other partners. */
  | 'PRIVATE'
  /** Kept for the consortium, and open to every partner's patrons. */
  | 'SHARED'
  /** Open to every partner, but cannot be promised. */
  | 'UNCOMMITTABLE';

/** Something that a role allows, always within the holder's own institution unless that is the warehouse's. */
export type Permission =
  /** Add items to the collection. */
  | 'ACCESSION'
  /** Request many items at once. */
  | 'BULK_REQUESTS'
  /** Call an ILS directly, outside any request. */
  | 'CALL_ILS'
  /** Cancel requests. */
  | 'CANCEL_REQUESTS'
  /** Withdraw items from the collection. */
  | 'DEACCESSION'
  /** Change an item's collection group. */
  | 'EDIT_COLLECTION_GROUP'
  /** Export records. */
  | 'EXPORT'
  /** Schedule and run jobs. */
  | 'MANAGE_JOBS'
  /** Manage users and keys. */
  | 'MANAGE_USERS'
  /** See the partners' health and the gateway's metrics. */
  | 'MONITOR'
  /** Place requests. */
  | 'PLACE_REQUESTS'
  /** Record that items are back on the shelf. */
  | 'REFILE'
  /** Repair flagged requests, and resubmit failed ones. */
  | 'REPAIR_REQUESTS'
  /** Read records and requests. */
  | 'SEARCH'
  /** Submit corrected records, and transfer holdings and items. */
  | 'UPDATE_RECORDS'
  /** Read reports. */
  | 'VIEW_REPORTS';

/** Why the gateway said no. */
export type RefusalCode =
  /** The gateway failed on this item, and stored nothing. Its log has the cause. */
  | 'ACCESSION_FAILED'
  /** The item has been deaccessioned already. */
  | 'ALREADY_DEACCESSIONED'
  /** A spreadsheet took the barcode for a number, and lost its last digits. */
  | 'BARCODE_ROUNDED'
  /** Another item has that barcode. */
  | 'BARCODE_TAKEN'
  /** This would grant, or tamper with, a permission that the caller lacks. */
  | 'BEYOND_OWN_PERMISSIONS'
  /** The bulk request was stopped before this row had its turn. */
  | 'BULK_REQUEST_STOPPED'
  /** The item's owner has stopped lending for now. */
  | 'CIRCULATION_FROZEN'
  /** The item is no longer in the collection group that the caller saw. */
  | 'COLLECTION_GROUP_CHANGED'
  /** Items of this item's customer code may not go there. */
  | 'DELIVERY_NOT_ALLOWED'
  /** Only the demo has simulated partners. */
  | 'DEMO_ONLY'
  /** The barcode is listed more than once. */
  | 'DUPLICATE_BARCODE'
  /** Items of this item's customer code may not be scanned. */
  | 'EDD_NOT_ALLOWED'
  /** An EDD request is for a single item. */
  | 'EDD_TAKES_ONE_ITEM'
  /** The record's holdings already stands under another bib. */
  | 'HOLDINGS_LINKED_ELSEWHERE'
  /** The idempotency key was used before, with different input. */
  | 'IDEMPOTENCY_KEY_REUSED'
  /** The titles of a bound-with must share one item, and a holdings of their own. */
  | 'INVALID_BOUND_WITH'
  /** The owner's record lacks something that it must have, or contradicts itself. */
  | 'INVALID_RECORD'
  /** The field holds something that it cannot hold. */
  | 'INVALID_VALUE'
  /** The request that had the item was canceled, and it is on its way back. */
  | 'ITEM_AWAITING_REFILE'
  /** The item is back in the warehouse, but not on its shelf yet. Try again later. */
  | 'ITEM_BEING_REFILED'
  /** The warehouse is being asked to withdraw the item for good. */
  | 'ITEM_BEING_WITHDRAWN'
  /** The item's record is incomplete, so it cannot circulate yet. */
  | 'ITEM_INCOMPLETE'
  /** Another request has the item. */
  | 'ITEM_NOT_AVAILABLE'
  /** No item that the caller may see has that barcode. */
  | 'ITEM_NOT_FOUND'
  /** A bulk request is for the requesting institution's own items. */
  | 'ITEM_OF_ANOTHER_OWNER'
  /** The item is being scanned, and will return to the shelf by itself. */
  | 'ITEM_OUT_FOR_EDD'
  /** The item was already out when it was loaded, and has not come back. */
  | 'ITEM_OUT_SINCE_LOAD'
  /** The item is Private: only its owner's patrons may request it. */
  | 'ITEM_PRIVATE'
  /** The item is in another warehouse than the bulk request's. */
  | 'ITEM_STORED_ELSEWHERE'
  /** There is no such job, or no such run. */
  | 'JOB_NOT_FOUND'
  /** A run of the job is queued or under way. */
  | 'JOB_RUNNING'
  /** No key that the caller manages has that id. */
  | 'KEY_NOT_FOUND'
  /** Items requested together must share their bib, customer code and availability. */
  | 'MIXED_ITEMS'
  /** That login or name is in use already. */
  | 'NAME_TAKEN'
  /** The item is not with a patron. */
  | 'NOTHING_TO_RECALL'
  /** Only a placed or parked request can be canceled. */
  | 'NOT_CANCELABLE'
  /** The item, or its record, belongs to another partner. */
  | 'NOT_OWNER'
  /** There is no request that is waiting for this refile. */
  | 'NOT_REFILABLE'
  /** The request or step is not in a state that this repair applies to. */
  | 'NOT_REPAIRABLE'
  /** The item is in no warehouse that takes orders. */
  | 'NO_STORAGE_LOCATION'
  /** The item's warehouse does not deliver there. */
  | 'NO_WAREHOUSE_STOP'
  /** A partner that had to be asked did not answer. Trying again may help. */
  | 'PARTNER_UNAVAILABLE'
  /** The requesting institution's ILS does not know the patron, or has blocked them. */
  | 'PATRON_REFUSED'
  /** The item has been recalled already. */
  | 'RECALL_EXISTS'
  /** The requesting or the borrowing institution does not take part in recalls. */
  | 'RECALL_NOT_SUPPORTED'
  /** The item's owner does not take part in recalls. */
  | 'RECALL_NOT_SUPPORTED_BY_OWNER'
  /** No request that the caller may see has that id. */
  | 'REQUEST_NOT_FOUND'
  /** A request for the item awaits its verdict. Try again once it has one. */
  | 'REQUEST_UNDER_WAY'
  /** The field is missing or blank. */
  | 'REQUIRED'
  /** A user or a working key still holds the role. */
  | 'ROLE_IN_USE'
  /** There is no such role. */
  | 'ROLE_NOT_FOUND'
  /** The warehouse and the gateway disagree about where the item is. */
  | 'SHELF_STATUS_MISMATCH'
  /** The field is longer than it may be. */
  | 'TOO_LONG'
  /** The call lists more items than it may. */
  | 'TOO_MANY_ITEMS'
  /** No partner has that customer code at that warehouse. */
  | 'UNKNOWN_CUSTOMER_CODE'
  /** The requesting institution has no such delivery location. */
  | 'UNKNOWN_DELIVERY_LOCATION'
  /** No partner has that code. */
  | 'UNKNOWN_INSTITUTION'
  /** No warehouse in use has that code. */
  | 'UNKNOWN_STORAGE_LOCATION'
  /** The file is damaged, too large, or not of a kind that can be read. */
  | 'UNREADABLE_FILE'
  /** No user whom the caller manages has that id. */
  | 'USER_NOT_FOUND'
  /** The warehouse refused to withdraw the item. */
  | 'WITHDRAWAL_REFUSED'
  /** This would end the caller's own access as an administrator. */
  | 'WOULD_LOCK_OUT';

/** Something that can be done to a request. */
export type RequestAction =
  /** Call `cancelRequest`. */
  | 'CANCEL'
  /** Call `refileItems`. */
  | 'REFILE'
  /** Call `retryStep`, `confirmStep` or `abandonStep` for one of its `flaggedSteps`. */
  | 'REPAIR_STEP'
  /** Call `resubmitRequest`. */
  | 'RESUBMIT';

/** What happened to a request. */
export type RequestEventKind =
  /** It was created. */
  | 'ACCEPTED'
  /** It came to need attention. */
  | 'FLAGGED'
  /** A partner answered, or failed to. */
  | 'PARTNER_RESPONDED'
  /** Staff stepped in. */
  | 'REPAIRED'
  /** It moved to another status. */
  | 'STATUS_CHANGED';

/** A request must match every field that is given. */
export type RequestFilter = {
  /** Whether a retrieval, recall or EDD order is placed and not yet closed. */
  active?: boolean | null | undefined;
  /** The item's barcode. */
  itemBarcode?: string | null | undefined;
  /** Whether it is flagged for staff. */
  needsAttention?: boolean | null | undefined;
  /** The code of the item's owner. */
  owningInstitution?: string | null | undefined;
  /** Finds only your own patrons' requests. */
  patronBarcode?: string | null | undefined;
  /** The code of the patron's library. */
  requestingInstitution?: string | null | undefined;
  /** Any of these statuses. */
  statuses?: Array<RequestStatus> | null | undefined;
  /** The code of the item's warehouse. */
  storageLocation?: string | null | undefined;
  /** Any of these types. */
  types?: Array<RequestType> | null | undefined;
};

/** A patron's request. Its fields are named as in SCSB's request API. */
export type RequestItemInput = {
  /** For EDD, the article's author. Otherwise the author for a temporary record. */
  author?: string | null | undefined;
  /** The call number for a temporary record or a scan, in place of the item's. */
  callNumber?: string | null | undefined;
  /** The title of the article or chapter. Required for EDD. */
  chapterTitle?: string | null | undefined;
  /** One of the requesting library's delivery codes. Required, except for EDD. */
  deliveryLocation?: string | null | undefined;
  /** The patron's email. Required for EDD. */
  emailAddress?: string | null | undefined;
  /** The last page to scan, as free text. Required for EDD. */
  endPage?: string | null | undefined;
  /** Sending the same key with the same input again returns the requests that it created. */
  idempotencyKey?: string | null | undefined;
  /** For EDD, the issue that the pages are in. */
  issue?: string | null | undefined;
  /** One item or, except for EDD, up to 20 with the same bib, customer code and availability. */
  itemBarcodes: Array<string>;
  /** The patron's barcode at their own library. */
  patronBarcode: string;
  /** Notes for staff, up to 1000 characters. */
  requestNotes?: string | null | undefined;
  /** The code of the patron's library: your own, unless given. Warehouse staff must give it. */
  requestingInstitution?: string | null | undefined;
  /** The first page to scan, as free text. Required for EDD. */
  startPage?: string | null | undefined;
  /** The title for a temporary record, in place of the bib's. */
  titleIdentifier?: string | null | undefined;
  /** The id of a hold that your own system has begun. Topic messages carry it back. */
  trackingId?: string | null | undefined;
  /** What the patron wants. */
  type: RequestType;
  /** The person on whose behalf your program is calling, for the record. */
  username?: string | null | undefined;
  /** For EDD, the volume that the pages are in. */
  volume?: string | null | undefined;
};

/** Where a request stands, in SCSB's codes. */
export type RequestStatus =
  /** Canceled. If the item had been pulled, a refile is still to come. */
  | 'CANCELED'
  /** The warehouse is scanning the pages, or has scanned them. */
  | 'EDD_ORDER_PLACED'
  /** A partner refused, and everything done for the request has been undone. */
  | 'EXCEPTION'
  /** The item was already out when it was loaded. */
  | 'INITIAL_LOAD'
  /** The warehouse cannot be reached. The request goes on when it can. */
  | 'LAS_ITEM_STATUS_PENDING'
  /** Parked: the item is back but not shelved, and is ordered once it is. */
  | 'LAS_REFILE_REQUEST_PLACED'
  /** The order is with the warehouse, which has not answered yet. */
  | 'PENDING'
  /** Accepted. The partners are being asked. */
  | 'PROCESSING'
  /** The borrower has been asked to return the item. */
  | 'RECALL_ORDER_PLACED'
  /** Done: the item is back on its shelf. */
  | 'REFILED'
  /** The warehouse is sending the item, or has sent it. */
  | 'RETRIEVAL_ORDER_PLACED';

/** Something that a request asks of a partner. */
export type RequestStep =
  /** Wait for the refile. */
  | 'AWAIT_SHELF'
  /** Cancel the hold. */
  | 'CANCEL_HOLD'
  /** Check the item in. */
  | 'CHECK_IN'
  /** Check the loan. */
  | 'CHECK_LOAN'
  /** Check the item out. */
  | 'CHECK_OUT'
  /** Check the patron. */
  | 'CHECK_PATRON'
  /** Check the shelf. */
  | 'CHECK_SHELF'
  /** Create a temporary record. */
  | 'CREATE_BIB'
  /** Order the item. */
  | 'ORDER'
  /** Place the hold. */
  | 'PLACE_HOLD'
  /** Recall the item. */
  | 'RECALL';

/** What a patron asks for. */
export type RequestType =
  /** Found only on old requests in an adopted SCSB database. It cannot be placed. */
  | 'BORROW_DIRECT'
  /** Electronic document delivery: a scan of some pages, by email. */
  | 'EDD'
  /** The item itself, from the patron who has it now. */
  | 'RECALL'
  /** The item itself, brought from the shelf to a delivery location. */
  | 'RETRIEVAL';

/** What came of a call to a partner. */
export type ResponseOutcome =
  /** It said yes. */
  | 'ACCEPTED'
  /** The message is on its queue, and its answer will follow. */
  | 'QUEUED'
  /** It said no. */
  | 'REFUSED'
  /** Its reply was lost. Its state is looked at before anything is repeated. */
  | 'UNCERTAIN'
  /** It gave no answer. The call is tried again. */
  | 'UNREACHABLE';

/** A party to a request. */
export type System =
  /** The gateway itself, or its staff. */
  | 'GATEWAY'
  /** A library's circulation system. */
  | 'ILS'
  /** A warehouse's inventory system. */
  | 'LAS';

export type RefusalFragment = { code: RefusalCode, message: string, field: string | null, barcode: string | null };

export type MarcRecordFragment = { leader: string, controlFields: Array<{ tag: string, value: string }>, dataFields: Array<{ tag: string, ind1: string, ind2: string, subfields: Array<{ code: string, value: string }> }> };

export type ItemMarcQueryVariables = Exact<{
  barcode: string;
}>;


export type ItemMarcQuery = { item: { bibs: Array<{ id: string, title: string, marc: { leader: string, controlFields: Array<{ tag: string, value: string }>, dataFields: Array<{ tag: string, ind1: string, ind2: string, subfields: Array<{ code: string, value: string }> }> } }> } | null };

export type FlaggedRequestsQueryVariables = Exact<{
  after?: string | null | undefined;
}>;


export type FlaggedRequestsQuery = { requests: { nodes: Array<{ id: string, type: RequestType, status: RequestStatus, needsAttention: boolean, actions: Array<RequestAction>, createdAt: string, patronBarcode: string | null, requestNotes: string | null, flaggedSteps: Array<{ id: string, step: RequestStep, system: System, partner: string, reason: string, since: string, retrying: boolean, outcomeUnknown: boolean }>, failure: { message: string } | null, requestingInstitution: { code: string, name: string }, deliveryLocation: { code: string, name: string } | null, item: { barcode: string, title: string, owner: { code: string, name: string }, storageLocation: { code: string, name: string } } }>, pageInfo: { hasNextPage: boolean, endCursor: string | null } } };

export type ScannedItemFragment = { barcode: string, title: string, volume: string | null, callNumber: string | null, availability: Availability, collectionGroup: CollectionGroup, useRestriction: string | null, owner: { name: string }, storageLocation: { name: string }, requestability?: { options: Array<{ type: RequestType, allowed: boolean, blockers: Array<{ message: string }> }>, deliveryLocations: Array<{ code: string, name: string }>, alternatives: Array<{ type: RequestType, item: { barcode: string, owner: { name: string } } }> } };

export type ScannedItemsQueryVariables = Exact<{
  barcodes: Array<string> | string;
  institution?: string | null | undefined;
  hasInstitution: boolean;
}>;


export type ScannedItemsQuery = { items: Array<{ barcode: string, title: string, volume: string | null, callNumber: string | null, availability: Availability, collectionGroup: CollectionGroup, useRestriction: string | null, owner: { name: string }, storageLocation: { name: string }, requestability?: { options: Array<{ type: RequestType, allowed: boolean, blockers: Array<{ message: string }> }>, deliveryLocations: Array<{ code: string, name: string }>, alternatives: Array<{ type: RequestType, item: { barcode: string, owner: { name: string } } }> } } | null> };

export type RequestItemMutationVariables = Exact<{
  input: RequestItemInput;
}>;


export type RequestItemMutation = { payload: { requests: Array<{ id: string }>, refusals: Array<{ code: RefusalCode, message: string, field: string | null, barcode: string | null }> } };

export type RequestRowFragment = { id: string, type: RequestType, status: RequestStatus, needsAttention: boolean, actions: Array<RequestAction>, createdAt: string, patronBarcode: string | null, requestNotes: string | null, failure: { message: string } | null, requestingInstitution: { code: string, name: string }, deliveryLocation: { code: string, name: string } | null, item: { barcode: string, title: string, owner: { code: string, name: string }, storageLocation: { code: string, name: string } } };

export type FlaggedStepFragment = { id: string, step: RequestStep, system: System, partner: string, reason: string, since: string, retrying: boolean, outcomeUnknown: boolean };

export type TimelineEventFragment = { id: string, kind: RequestEventKind, at: string, actor: string | null, status: RequestStatus, message: string | null, response: { step: RequestStep, system: System, partner: string, outcome: ResponseOutcome, message: string } | null };

export type RequestDetailsFragment = { emailAddress: string | null, createdBy: string | null, holdExpiresAt: string | null, id: string, type: RequestType, status: RequestStatus, needsAttention: boolean, actions: Array<RequestAction>, createdAt: string, patronBarcode: string | null, requestNotes: string | null, excerpt: { articleTitle: string, articleAuthor: string, startPage: string, endPage: string, volume: string, issue: string } | null, flaggedSteps: Array<{ id: string, step: RequestStep, system: System, partner: string, reason: string, since: string, retrying: boolean, outcomeUnknown: boolean }>, timeline: Array<{ id: string, kind: RequestEventKind, at: string, actor: string | null, status: RequestStatus, message: string | null, response: { step: RequestStep, system: System, partner: string, outcome: ResponseOutcome, message: string } | null }>, failure: { message: string } | null, requestingInstitution: { code: string, name: string }, deliveryLocation: { code: string, name: string } | null, item: { barcode: string, title: string, owner: { code: string, name: string }, storageLocation: { code: string, name: string } } };

export type RequestQueryVariables = Exact<{
  id: string | number;
}>;


export type RequestQuery = { request: { emailAddress: string | null, createdBy: string | null, holdExpiresAt: string | null, id: string, type: RequestType, status: RequestStatus, needsAttention: boolean, actions: Array<RequestAction>, createdAt: string, patronBarcode: string | null, requestNotes: string | null, excerpt: { articleTitle: string, articleAuthor: string, startPage: string, endPage: string, volume: string, issue: string } | null, flaggedSteps: Array<{ id: string, step: RequestStep, system: System, partner: string, reason: string, since: string, retrying: boolean, outcomeUnknown: boolean }>, timeline: Array<{ id: string, kind: RequestEventKind, at: string, actor: string | null, status: RequestStatus, message: string | null, response: { step: RequestStep, system: System, partner: string, outcome: ResponseOutcome, message: string } | null }>, failure: { message: string } | null, requestingInstitution: { code: string, name: string }, deliveryLocation: { code: string, name: string } | null, item: { barcode: string, title: string, owner: { code: string, name: string }, storageLocation: { code: string, name: string } } } | null };

export type RequestsQueryVariables = Exact<{
  filter?: RequestFilter | null | undefined;
  after?: string | null | undefined;
}>;


export type RequestsQuery = { requests: { nodes: Array<{ id: string, type: RequestType, status: RequestStatus, needsAttention: boolean, actions: Array<RequestAction>, createdAt: string, patronBarcode: string | null, requestNotes: string | null, failure: { message: string } | null, requestingInstitution: { code: string, name: string }, deliveryLocation: { code: string, name: string } | null, item: { barcode: string, title: string, owner: { code: string, name: string }, storageLocation: { code: string, name: string } } }>, pageInfo: { hasNextPage: boolean, endCursor: string | null } } };

export type RequestUpdatedSubscriptionVariables = Exact<{
  ids?: Array<string | number> | string | number | null | undefined;
  after?: string | null | undefined;
}>;


export type RequestUpdatedSubscription = { update: { cursor: string } };

export type CancelRequestMutationVariables = Exact<{
  id: string | number;
}>;


export type CancelRequestMutation = { payload: { refusals: Array<{ code: RefusalCode, message: string, field: string | null, barcode: string | null }> } };

export type RefileRequestMutationVariables = Exact<{
  id: string | number;
}>;


export type RefileRequestMutation = { payload: { refusals: Array<{ code: RefusalCode, message: string, field: string | null, barcode: string | null }> } };

export type ResubmitRequestMutationVariables = Exact<{
  id: string | number;
}>;


export type ResubmitRequestMutation = { payload: { refusals: Array<{ code: RefusalCode, message: string, field: string | null, barcode: string | null }> } };

export type RetryStepMutationVariables = Exact<{
  id: string | number;
  note?: string | null | undefined;
}>;


export type RetryStepMutation = { payload: { refusals: Array<{ code: RefusalCode, message: string, field: string | null, barcode: string | null }> } };

export type ConfirmStepMutationVariables = Exact<{
  id: string | number;
  note?: string | null | undefined;
}>;


export type ConfirmStepMutation = { payload: { refusals: Array<{ code: RefusalCode, message: string, field: string | null, barcode: string | null }> } };

export type AbandonStepMutationVariables = Exact<{
  id: string | number;
  note?: string | null | undefined;
}>;


export type AbandonStepMutation = { payload: { refusals: Array<{ code: RefusalCode, message: string, field: string | null, barcode: string | null }> } };

export type ViewerQueryVariables = Exact<{ [key: string]: never; }>;


export type ViewerQuery = { viewer: { name: string, permissions: Array<Permission>, institution: { code: string, name: string, warehouseStaff: boolean } }, institutions: Array<{ code: string, name: string, warehouseStaff: boolean }>, storageLocations: Array<{ code: string, name: string, active: boolean }> };

export const RefusalFragmentDoc = {"kind":"Document","definitions":[{"kind":"FragmentDefinition","name":{"kind":"Name","value":"Refusal"},"typeCondition":{"kind":"NamedType","name":{"kind":"Name","value":"Refusal"}},"selectionSet":{"kind":"SelectionSet","selections":[{"kind":"Field","name":{"kind":"Name","value":"code"}},{"kind":"Field","name":{"kind":"Name","value":"message"}},{"kind":"Field","name":{"kind":"Name","value":"field"}},{"kind":"Field","name":{"kind":"Name","value":"barcode"}}]}}]} as unknown as DocumentNode<RefusalFragment, unknown>;
export const MarcRecordFragmentDoc = {"kind":"Document","definitions":[{"kind":"FragmentDefinition","name":{"kind":"Name","value":"MarcRecord"},"typeCondition":{"kind":"NamedType","name":{"kind":"Name","value":"MarcRecord"}},"selectionSet":{"kind":"SelectionSet","selections":[{"kind":"Field","name":{"kind":"Name","value":"leader"}},{"kind":"Field","name":{"kind":"Name","value":"controlFields"},"selectionSet":{"kind":"SelectionSet","selections":[{"kind":"Field","name":{"kind":"Name","value":"tag"}},{"kind":"Field","name":{"kind":"Name","value":"value"}}]}},{"kind":"Field","name":{"kind":"Name","value":"dataFields"},"selectionSet":{"kind":"SelectionSet","selections":[{"kind":"Field","name":{"kind":"Name","value":"tag"}},{"kind":"Field","name":{"kind":"Name","value":"ind1"}},{"kind":"Field","name":{"kind":"Name","value":"ind2"}},{"kind":"Field","name":{"kind":"Name","value":"subfields"},"selectionSet":{"kind":"SelectionSet","selections":[{"kind":"Field","name":{"kind":"Name","value":"code"}},{"kind":"Field","name":{"kind":"Name","value":"value"}}]}}]}}]}}]} as unknown as DocumentNode<MarcRecordFragment, unknown>;
export const ScannedItemFragmentDoc = {"kind":"Document","definitions":[{"kind":"FragmentDefinition","name":{"kind":"Name","value":"ScannedItem"},"typeCondition":{"kind":"NamedType","name":{"kind":"Name","value":"Item"}},"selectionSet":{"kind":"SelectionSet","selections":[{"kind":"Field","name":{"kind":"Name","value":"barcode"}},{"kind":"Field","name":{"kind":"Name","value":"title"}},{"kind":"Field","name":{"kind":"Name","value":"volume"}},{"kind":"Field","name":{"kind":"Name","value":"callNumber"}},{"kind":"Field","name":{"kind":"Name","value":"availability"}},{"kind":"Field","name":{"kind":"Name","value":"collectionGroup"}},{"kind":"Field","name":{"kind":"Name","value":"useRestriction"}},{"kind":"Field","name":{"kind":"Name","value":"owner"},"selectionSet":{"kind":"SelectionSet","selections":[{"kind":"Field","name":{"kind":"Name","value":"name"}}]}},{"kind":"Field","name":{"kind":"Name","value":"storageLocation"},"selectionSet":{"kind":"SelectionSet","selections":[{"kind":"Field","name":{"kind":"Name","value":"name"}}]}},{"kind":"Field","name":{"kind":"Name","value":"requestability"},"arguments":[{"kind":"Argument","name":{"kind":"Name","value":"institution"},"value":{"kind":"Variable","name":{"kind":"Name","value":"institution"}}}],"directives":[{"kind":"Directive","name":{"kind":"Name","value":"include"},"arguments":[{"kind":"Argument","name":{"kind":"Name","value":"if"},"value":{"kind":"Variable","name":{"kind":"Name","value":"hasInstitution"}}}]}],"selectionSet":{"kind":"SelectionSet","selections":[{"kind":"Field","name":{"kind":"Name","value":"options"},"selectionSet":{"kind":"SelectionSet","selections":[{"kind":"Field","name":{"kind":"Name","value":"type"}},{"kind":"Field","name":{"kind":"Name","value":"allowed"}},{"kind":"Field","name":{"kind":"Name","value":"blockers"},"selectionSet":{"kind":"SelectionSet","selections":[{"kind":"Field","name":{"kind":"Name","value":"message"}}]}}]}},{"kind":"Field","name":{"kind":"Name","value":"deliveryLocations"},"selectionSet":{"kind":"SelectionSet","selections":[{"kind":"Field","name":{"kind":"Name","value":"code"}},{"kind":"Field","name":{"kind":"Name","value":"name"}}]}},{"kind":"Field","name":{"kind":"Name","value":"alternatives"},"selectionSet":{"kind":"SelectionSet","selections":[{"kind":"Field","name":{"kind":"Name","value":"type"}},{"kind":"Field","name":{"kind":"Name","value":"item"},"selectionSet":{"kind":"SelectionSet","selections":[{"kind":"Field","name":{"kind":"Name","value":"barcode"}},{"kind":"Field","name":{"kind":"Name","value":"owner"},"selectionSet":{"kind":"SelectionSet","selections":[{"kind":"Field","name":{"kind":"Name","value":"name"}}]}}]}}]}}]}}]}}]} as unknown as DocumentNode<ScannedItemFragment, unknown>;
export const RequestRowFragmentDoc = {"kind":"Document","definitions":[{"kind":"FragmentDefinition","name":{"kind":"Name","value":"RequestRow"},"typeCondition":{"kind":"NamedType","name":{"kind":"Name","value":"Request"}},"selectionSet":{"kind":"SelectionSet","selections":[{"kind":"Field","name":{"kind":"Name","value":"id"}},{"kind":"Field","name":{"kind":"Name","value":"type"}},{"kind":"Field","name":{"kind":"Name","value":"status"}},{"kind":"Field","name":{"kind":"Name","value":"needsAttention"}},{"kind":"Field","name":{"kind":"Name","value":"actions"}},{"kind":"Field","name":{"kind":"Name","value":"createdAt"}},{"kind":"Field","name":{"kind":"Name","value":"patronBarcode"}},{"kind":"Field","name":{"kind":"Name","value":"requestNotes"}},{"kind":"Field","name":{"kind":"Name","value":"failure"},"selectionSet":{"kind":"SelectionSet","selections":[{"kind":"Field","name":{"kind":"Name","value":"message"}}]}},{"kind":"Field","name":{"kind":"Name","value":"requestingInstitution"},"selectionSet":{"kind":"SelectionSet","selections":[{"kind":"Field","name":{"kind":"Name","value":"code"}},{"kind":"Field","name":{"kind":"Name","value":"name"}}]}},{"kind":"Field","name":{"kind":"Name","value":"deliveryLocation"},"selectionSet":{"kind":"SelectionSet","selections":[{"kind":"Field","name":{"kind":"Name","value":"code"}},{"kind":"Field","name":{"kind":"Name","value":"name"}}]}},{"kind":"Field","name":{"kind":"Name","value":"item"},"selectionSet":{"kind":"SelectionSet","selections":[{"kind":"Field","name":{"kind":"Name","value":"barcode"}},{"kind":"Field","name":{"kind":"Name","value":"title"}},{"kind":"Field","name":{"kind":"Name","value":"owner"},"selectionSet":{"kind":"SelectionSet","selections":[{"kind":"Field","name":{"kind":"Name","value":"code"}},{"kind":"Field","name":{"kind":"Name","value":"name"}}]}},{"kind":"Field","name":{"kind":"Name","value":"storageLocation"},"selectionSet":{"kind":"SelectionSet","selections":[{"kind":"Field","name":{"kind":"Name","value":"code"}},{"kind":"Field","name":{"kind":"Name","value":"name"}}]}}]}}]}}]} as unknown as DocumentNode<RequestRowFragment, unknown>;
export const FlaggedStepFragmentDoc = {"kind":"Document","definitions":[{"kind":"FragmentDefinition","name":{"kind":"Name","value":"FlaggedStep"},"typeCondition":{"kind":"NamedType","name":{"kind":"Name","value":"FlaggedStep"}},"selectionSet":{"kind":"SelectionSet","selections":[{"kind":"Field","name":{"kind":"Name","value":"id"}},{"kind":"Field","name":{"kind":"Name","value":"step"}},{"kind":"Field","name":{"kind":"Name","value":"system"}},{"kind":"Field","name":{"kind":"Name","value":"partner"}},{"kind":"Field","name":{"kind":"Name","value":"reason"}},{"kind":"Field","name":{"kind":"Name","value":"since"}},{"kind":"Field","name":{"kind":"Name","value":"retrying"}},{"kind":"Field","name":{"kind":"Name","value":"outcomeUnknown"}}]}}]} as unknown as DocumentNode<FlaggedStepFragment, unknown>;
export const TimelineEventFragmentDoc = {"kind":"Document","definitions":[{"kind":"FragmentDefinition","name":{"kind":"Name","value":"TimelineEvent"},"typeCondition":{"kind":"NamedType","name":{"kind":"Name","value":"RequestEvent"}},"selectionSet":{"kind":"SelectionSet","selections":[{"kind":"Field","name":{"kind":"Name","value":"id"}},{"kind":"Field","name":{"kind":"Name","value":"kind"}},{"kind":"Field","name":{"kind":"Name","value":"at"}},{"kind":"Field","name":{"kind":"Name","value":"actor"}},{"kind":"Field","name":{"kind":"Name","value":"status"}},{"kind":"Field","name":{"kind":"Name","value":"message"}},{"kind":"Field","name":{"kind":"Name","value":"response"},"selectionSet":{"kind":"SelectionSet","selections":[{"kind":"Field","name":{"kind":"Name","value":"step"}},{"kind":"Field","name":{"kind":"Name","value":"system"}},{"kind":"Field","name":{"kind":"Name","value":"partner"}},{"kind":"Field","name":{"kind":"Name","value":"outcome"}},{"kind":"Field","name":{"kind":"Name","value":"message"}}]}}]}}]} as unknown as DocumentNode<TimelineEventFragment, unknown>;
export const RequestDetailsFragmentDoc = {"kind":"Document","definitions":[{"kind":"FragmentDefinition","name":{"kind":"Name","value":"RequestDetails"},"typeCondition":{"kind":"NamedType","name":{"kind":"Name","value":"Request"}},"selectionSet":{"kind":"SelectionSet","selections":[{"kind":"FragmentSpread","name":{"kind":"Name","value":"RequestRow"}},{"kind":"Field","name":{"kind":"Name","value":"emailAddress"}},{"kind":"Field","name":{"kind":"Name","value":"createdBy"}},{"kind":"Field","name":{"kind":"Name","value":"holdExpiresAt"}},{"kind":"Field","name":{"kind":"Name","value":"excerpt"},"selectionSet":{"kind":"SelectionSet","selections":[{"kind":"Field","name":{"kind":"Name","value":"articleTitle"}},{"kind":"Field","name":{"kind":"Name","value":"articleAuthor"}},{"kind":"Field","name":{"kind":"Name","value":"startPage"}},{"kind":"Field","name":{"kind":"Name","value":"endPage"}},{"kind":"Field","name":{"kind":"Name","value":"volume"}},{"kind":"Field","name":{"kind":"Name","value":"issue"}}]}},{"kind":"Field","name":{"kind":"Name","value":"flaggedSteps"},"selectionSet":{"kind":"SelectionSet","selections":[{"kind":"FragmentSpread","name":{"kind":"Name","value":"FlaggedStep"}}]}},{"kind":"Field","name":{"kind":"Name","value":"timeline"},"selectionSet":{"kind":"SelectionSet","selections":[{"kind":"FragmentSpread","name":{"kind":"Name","value":"TimelineEvent"}}]}}]}},{"kind":"FragmentDefinition","name":{"kind":"Name","value":"RequestRow"},"typeCondition":{"kind":"NamedType","name":{"kind":"Name","value":"Request"}},"selectionSet":{"kind":"SelectionSet","selections":[{"kind":"Field","name":{"kind":"Name","value":"id"}},{"kind":"Field","name":{"kind":"Name","value":"type"}},{"kind":"Field","name":{"kind":"Name","value":"status"}},{"kind":"Field","name":{"kind":"Name","value":"needsAttention"}},{"kind":"Field","name":{"kind":"Name","value":"actions"}},{"kind":"Field","name":{"kind":"Name","value":"createdAt"}},{"kind":"Field","name":{"kind":"Name","value":"patronBarcode"}},{"kind":"Field","name":{"kind":"Name","value":"requestNotes"}},{"kind":"Field","name":{"kind":"Name","value":"failure"},"selectionSet":{"kind":"SelectionSet","selections":[{"kind":"Field","name":{"kind":"Name","value":"message"}}]}},{"kind":"Field","name":{"kind":"Name","value":"requestingInstitution"},"selectionSet":{"kind":"SelectionSet","selections":[{"kind":"Field","name":{"kind":"Name","value":"code"}},{"kind":"Field","name":{"kind":"Name","value":"name"}}]}},{"kind":"Field","name":{"kind":"Name","value":"deliveryLocation"},"selectionSet":{"kind":"SelectionSet","selections":[{"kind":"Field","name":{"kind":"Name","value":"code"}},{"kind":"Field","name":{"kind":"Name","value":"name"}}]}},{"kind":"Field","name":{"kind":"Name","value":"item"},"selectionSet":{"kind":"SelectionSet","selections":[{"kind":"Field","name":{"kind":"Name","value":"barcode"}},{"kind":"Field","name":{"kind":"Name","value":"title"}},{"kind":"Field","name":{"kind":"Name","value":"owner"},"selectionSet":{"kind":"SelectionSet","selections":[{"kind":"Field","name":{"kind":"Name","value":"code"}},{"kind":"Field","name":{"kind":"Name","value":"name"}}]}},{"kind":"Field","name":{"kind":"Name","value":"storageLocation"},"selectionSet":{"kind":"SelectionSet","selections":[{"kind":"Field","name":{"kind":"Name","value":"code"}},{"kind":"Field","name":{"kind":"Name","value":"name"}}]}}]}}]}},{"kind":"FragmentDefinition","name":{"kind":"Name","value":"FlaggedStep"},"typeCondition":{"kind":"NamedType","name":{"kind":"Name","value":"FlaggedStep"}},"selectionSet":{"kind":"SelectionSet","selections":[{"kind":"Field","name":{"kind":"Name","value":"id"}},{"kind":"Field","name":{"kind":"Name","value":"step"}},{"kind":"Field","name":{"kind":"Name","value":"system"}},{"kind":"Field","name":{"kind":"Name","value":"partner"}},{"kind":"Field","name":{"kind":"Name","value":"reason"}},{"kind":"Field","name":{"kind":"Name","value":"since"}},{"kind":"Field","name":{"kind":"Name","value":"retrying"}},{"kind":"Field","name":{"kind":"Name","value":"outcomeUnknown"}}]}},{"kind":"FragmentDefinition","name":{"kind":"Name","value":"TimelineEvent"},"typeCondition":{"kind":"NamedType","name":{"kind":"Name","value":"RequestEvent"}},"selectionSet":{"kind":"SelectionSet","selections":[{"kind":"Field","name":{"kind":"Name","value":"id"}},{"kind":"Field","name":{"kind":"Name","value":"kind"}},{"kind":"Field","name":{"kind":"Name","value":"at"}},{"kind":"Field","name":{"kind":"Name","value":"actor"}},{"kind":"Field","name":{"kind":"Name","value":"status"}},{"kind":"Field","name":{"kind":"Name","value":"message"}},{"kind":"Field","name":{"kind":"Name","value":"response"},"selectionSet":{"kind":"SelectionSet","selections":[{"kind":"Field","name":{"kind":"Name","value":"step"}},{"kind":"Field","name":{"kind":"Name","value":"system"}},{"kind":"Field","name":{"kind":"Name","value":"partner"}},{"kind":"Field","name":{"kind":"Name","value":"outcome"}},{"kind":"Field","name":{"kind":"Name","value":"message"}}]}}]}}]} as unknown as DocumentNode<RequestDetailsFragment, unknown>;
export const ItemMarcDocument = {"kind":"Document","definitions":[{"kind":"OperationDefinition","operation":"query","name":{"kind":"Name","value":"ItemMarc"},"variableDefinitions":[{"kind":"VariableDefinition","variable":{"kind":"Variable","name":{"kind":"Name","value":"barcode"}},"type":{"kind":"NonNullType","type":{"kind":"NamedType","name":{"kind":"Name","value":"String"}}}}],"selectionSet":{"kind":"SelectionSet","selections":[{"kind":"Field","name":{"kind":"Name","value":"item"},"arguments":[{"kind":"Argument","name":{"kind":"Name","value":"barcode"},"value":{"kind":"Variable","name":{"kind":"Name","value":"barcode"}}},{"kind":"Argument","name":{"kind":"Name","value":"includeDeaccessioned"},"value":{"kind":"BooleanValue","value":true}}],"selectionSet":{"kind":"SelectionSet","selections":[{"kind":"Field","name":{"kind":"Name","value":"bibs"},"selectionSet":{"kind":"SelectionSet","selections":[{"kind":"Field","name":{"kind":"Name","value":"id"}},{"kind":"Field","name":{"kind":"Name","value":"title"}},{"kind":"Field","name":{"kind":"Name","value":"marc"},"selectionSet":{"kind":"SelectionSet","selections":[{"kind":"FragmentSpread","name":{"kind":"Name","value":"MarcRecord"}}]}}]}}]}}]}},{"kind":"FragmentDefinition","name":{"kind":"Name","value":"MarcRecord"},"typeCondition":{"kind":"NamedType","name":{"kind":"Name","value":"MarcRecord"}},"selectionSet":{"kind":"SelectionSet","selections":[{"kind":"Field","name":{"kind":"Name","value":"leader"}},{"kind":"Field","name":{"kind":"Name","value":"controlFields"},"selectionSet":{"kind":"SelectionSet","selections":[{"kind":"Field","name":{"kind":"Name","value":"tag"}},{"kind":"Field","name":{"kind":"Name","value":"value"}}]}},{"kind":"Field","name":{"kind":"Name","value":"dataFields"},"selectionSet":{"kind":"SelectionSet","selections":[{"kind":"Field","name":{"kind":"Name","value":"tag"}},{"kind":"Field","name":{"kind":"Name","value":"ind1"}},{"kind":"Field","name":{"kind":"Name","value":"ind2"}},{"kind":"Field","name":{"kind":"Name","value":"subfields"},"selectionSet":{"kind":"SelectionSet","selections":[{"kind":"Field","name":{"kind":"Name","value":"code"}},{"kind":"Field","name":{"kind":"Name","value":"value"}}]}}]}}]}}]} as unknown as DocumentNode<ItemMarcQuery, ItemMarcQueryVariables>;
export const FlaggedRequestsDocument = {"kind":"Document","definitions":[{"kind":"OperationDefinition","operation":"query","name":{"kind":"Name","value":"FlaggedRequests"},"variableDefinitions":[{"kind":"VariableDefinition","variable":{"kind":"Variable","name":{"kind":"Name","value":"after"}},"type":{"kind":"NamedType","name":{"kind":"Name","value":"String"}}}],"selectionSet":{"kind":"SelectionSet","selections":[{"kind":"Field","name":{"kind":"Name","value":"requests"},"arguments":[{"kind":"Argument","name":{"kind":"Name","value":"filter"},"value":{"kind":"ObjectValue","fields":[{"kind":"ObjectField","name":{"kind":"Name","value":"needsAttention"},"value":{"kind":"BooleanValue","value":true}}]}},{"kind":"Argument","name":{"kind":"Name","value":"after"},"value":{"kind":"Variable","name":{"kind":"Name","value":"after"}}},{"kind":"Argument","name":{"kind":"Name","value":"first"},"value":{"kind":"IntValue","value":"20"}}],"selectionSet":{"kind":"SelectionSet","selections":[{"kind":"Field","name":{"kind":"Name","value":"nodes"},"selectionSet":{"kind":"SelectionSet","selections":[{"kind":"FragmentSpread","name":{"kind":"Name","value":"RequestRow"}},{"kind":"Field","name":{"kind":"Name","value":"flaggedSteps"},"selectionSet":{"kind":"SelectionSet","selections":[{"kind":"FragmentSpread","name":{"kind":"Name","value":"FlaggedStep"}}]}}]}},{"kind":"Field","name":{"kind":"Name","value":"pageInfo"},"selectionSet":{"kind":"SelectionSet","selections":[{"kind":"Field","name":{"kind":"Name","value":"hasNextPage"}},{"kind":"Field","name":{"kind":"Name","value":"endCursor"}}]}}]}}]}},{"kind":"FragmentDefinition","name":{"kind":"Name","value":"RequestRow"},"typeCondition":{"kind":"NamedType","name":{"kind":"Name","value":"Request"}},"selectionSet":{"kind":"SelectionSet","selections":[{"kind":"Field","name":{"kind":"Name","value":"id"}},{"kind":"Field","name":{"kind":"Name","value":"type"}},{"kind":"Field","name":{"kind":"Name","value":"status"}},{"kind":"Field","name":{"kind":"Name","value":"needsAttention"}},{"kind":"Field","name":{"kind":"Name","value":"actions"}},{"kind":"Field","name":{"kind":"Name","value":"createdAt"}},{"kind":"Field","name":{"kind":"Name","value":"patronBarcode"}},{"kind":"Field","name":{"kind":"Name","value":"requestNotes"}},{"kind":"Field","name":{"kind":"Name","value":"failure"},"selectionSet":{"kind":"SelectionSet","selections":[{"kind":"Field","name":{"kind":"Name","value":"message"}}]}},{"kind":"Field","name":{"kind":"Name","value":"requestingInstitution"},"selectionSet":{"kind":"SelectionSet","selections":[{"kind":"Field","name":{"kind":"Name","value":"code"}},{"kind":"Field","name":{"kind":"Name","value":"name"}}]}},{"kind":"Field","name":{"kind":"Name","value":"deliveryLocation"},"selectionSet":{"kind":"SelectionSet","selections":[{"kind":"Field","name":{"kind":"Name","value":"code"}},{"kind":"Field","name":{"kind":"Name","value":"name"}}]}},{"kind":"Field","name":{"kind":"Name","value":"item"},"selectionSet":{"kind":"SelectionSet","selections":[{"kind":"Field","name":{"kind":"Name","value":"barcode"}},{"kind":"Field","name":{"kind":"Name","value":"title"}},{"kind":"Field","name":{"kind":"Name","value":"owner"},"selectionSet":{"kind":"SelectionSet","selections":[{"kind":"Field","name":{"kind":"Name","value":"code"}},{"kind":"Field","name":{"kind":"Name","value":"name"}}]}},{"kind":"Field","name":{"kind":"Name","value":"storageLocation"},"selectionSet":{"kind":"SelectionSet","selections":[{"kind":"Field","name":{"kind":"Name","value":"code"}},{"kind":"Field","name":{"kind":"Name","value":"name"}}]}}]}}]}},{"kind":"FragmentDefinition","name":{"kind":"Name","value":"FlaggedStep"},"typeCondition":{"kind":"NamedType","name":{"kind":"Name","value":"FlaggedStep"}},"selectionSet":{"kind":"SelectionSet","selections":[{"kind":"Field","name":{"kind":"Name","value":"id"}},{"kind":"Field","name":{"kind":"Name","value":"step"}},{"kind":"Field","name":{"kind":"Name","value":"system"}},{"kind":"Field","name":{"kind":"Name","value":"partner"}},{"kind":"Field","name":{"kind":"Name","value":"reason"}},{"kind":"Field","name":{"kind":"Name","value":"since"}},{"kind":"Field","name":{"kind":"Name","value":"retrying"}},{"kind":"Field","name":{"kind":"Name","value":"outcomeUnknown"}}]}}]} as unknown as DocumentNode<FlaggedRequestsQuery, FlaggedRequestsQueryVariables>;
export const ScannedItemsDocument = {"kind":"Document","definitions":[{"kind":"OperationDefinition","operation":"query","name":{"kind":"Name","value":"ScannedItems"},"variableDefinitions":[{"kind":"VariableDefinition","variable":{"kind":"Variable","name":{"kind":"Name","value":"barcodes"}},"type":{"kind":"NonNullType","type":{"kind":"ListType","type":{"kind":"NonNullType","type":{"kind":"NamedType","name":{"kind":"Name","value":"String"}}}}}},{"kind":"VariableDefinition","variable":{"kind":"Variable","name":{"kind":"Name","value":"institution"}},"type":{"kind":"NamedType","name":{"kind":"Name","value":"String"}}},{"kind":"VariableDefinition","variable":{"kind":"Variable","name":{"kind":"Name","value":"hasInstitution"}},"type":{"kind":"NonNullType","type":{"kind":"NamedType","name":{"kind":"Name","value":"Boolean"}}}}],"selectionSet":{"kind":"SelectionSet","selections":[{"kind":"Field","name":{"kind":"Name","value":"items"},"arguments":[{"kind":"Argument","name":{"kind":"Name","value":"barcodes"},"value":{"kind":"Variable","name":{"kind":"Name","value":"barcodes"}}}],"selectionSet":{"kind":"SelectionSet","selections":[{"kind":"FragmentSpread","name":{"kind":"Name","value":"ScannedItem"}}]}}]}},{"kind":"FragmentDefinition","name":{"kind":"Name","value":"ScannedItem"},"typeCondition":{"kind":"NamedType","name":{"kind":"Name","value":"Item"}},"selectionSet":{"kind":"SelectionSet","selections":[{"kind":"Field","name":{"kind":"Name","value":"barcode"}},{"kind":"Field","name":{"kind":"Name","value":"title"}},{"kind":"Field","name":{"kind":"Name","value":"volume"}},{"kind":"Field","name":{"kind":"Name","value":"callNumber"}},{"kind":"Field","name":{"kind":"Name","value":"availability"}},{"kind":"Field","name":{"kind":"Name","value":"collectionGroup"}},{"kind":"Field","name":{"kind":"Name","value":"useRestriction"}},{"kind":"Field","name":{"kind":"Name","value":"owner"},"selectionSet":{"kind":"SelectionSet","selections":[{"kind":"Field","name":{"kind":"Name","value":"name"}}]}},{"kind":"Field","name":{"kind":"Name","value":"storageLocation"},"selectionSet":{"kind":"SelectionSet","selections":[{"kind":"Field","name":{"kind":"Name","value":"name"}}]}},{"kind":"Field","name":{"kind":"Name","value":"requestability"},"arguments":[{"kind":"Argument","name":{"kind":"Name","value":"institution"},"value":{"kind":"Variable","name":{"kind":"Name","value":"institution"}}}],"directives":[{"kind":"Directive","name":{"kind":"Name","value":"include"},"arguments":[{"kind":"Argument","name":{"kind":"Name","value":"if"},"value":{"kind":"Variable","name":{"kind":"Name","value":"hasInstitution"}}}]}],"selectionSet":{"kind":"SelectionSet","selections":[{"kind":"Field","name":{"kind":"Name","value":"options"},"selectionSet":{"kind":"SelectionSet","selections":[{"kind":"Field","name":{"kind":"Name","value":"type"}},{"kind":"Field","name":{"kind":"Name","value":"allowed"}},{"kind":"Field","name":{"kind":"Name","value":"blockers"},"selectionSet":{"kind":"SelectionSet","selections":[{"kind":"Field","name":{"kind":"Name","value":"message"}}]}}]}},{"kind":"Field","name":{"kind":"Name","value":"deliveryLocations"},"selectionSet":{"kind":"SelectionSet","selections":[{"kind":"Field","name":{"kind":"Name","value":"code"}},{"kind":"Field","name":{"kind":"Name","value":"name"}}]}},{"kind":"Field","name":{"kind":"Name","value":"alternatives"},"selectionSet":{"kind":"SelectionSet","selections":[{"kind":"Field","name":{"kind":"Name","value":"type"}},{"kind":"Field","name":{"kind":"Name","value":"item"},"selectionSet":{"kind":"SelectionSet","selections":[{"kind":"Field","name":{"kind":"Name","value":"barcode"}},{"kind":"Field","name":{"kind":"Name","value":"owner"},"selectionSet":{"kind":"SelectionSet","selections":[{"kind":"Field","name":{"kind":"Name","value":"name"}}]}}]}}]}}]}}]}}]} as unknown as DocumentNode<ScannedItemsQuery, ScannedItemsQueryVariables>;
export const RequestItemDocument = {"kind":"Document","definitions":[{"kind":"OperationDefinition","operation":"mutation","name":{"kind":"Name","value":"RequestItem"},"variableDefinitions":[{"kind":"VariableDefinition","variable":{"kind":"Variable","name":{"kind":"Name","value":"input"}},"type":{"kind":"NonNullType","type":{"kind":"NamedType","name":{"kind":"Name","value":"RequestItemInput"}}}}],"selectionSet":{"kind":"SelectionSet","selections":[{"kind":"Field","alias":{"kind":"Name","value":"payload"},"name":{"kind":"Name","value":"requestItem"},"arguments":[{"kind":"Argument","name":{"kind":"Name","value":"input"},"value":{"kind":"Variable","name":{"kind":"Name","value":"input"}}}],"selectionSet":{"kind":"SelectionSet","selections":[{"kind":"Field","name":{"kind":"Name","value":"requests"},"selectionSet":{"kind":"SelectionSet","selections":[{"kind":"Field","name":{"kind":"Name","value":"id"}}]}},{"kind":"Field","name":{"kind":"Name","value":"refusals"},"selectionSet":{"kind":"SelectionSet","selections":[{"kind":"FragmentSpread","name":{"kind":"Name","value":"Refusal"}}]}}]}}]}},{"kind":"FragmentDefinition","name":{"kind":"Name","value":"Refusal"},"typeCondition":{"kind":"NamedType","name":{"kind":"Name","value":"Refusal"}},"selectionSet":{"kind":"SelectionSet","selections":[{"kind":"Field","name":{"kind":"Name","value":"code"}},{"kind":"Field","name":{"kind":"Name","value":"message"}},{"kind":"Field","name":{"kind":"Name","value":"field"}},{"kind":"Field","name":{"kind":"Name","value":"barcode"}}]}}]} as unknown as DocumentNode<RequestItemMutation, RequestItemMutationVariables>;
export const RequestDocument = {"kind":"Document","definitions":[{"kind":"OperationDefinition","operation":"query","name":{"kind":"Name","value":"Request"},"variableDefinitions":[{"kind":"VariableDefinition","variable":{"kind":"Variable","name":{"kind":"Name","value":"id"}},"type":{"kind":"NonNullType","type":{"kind":"NamedType","name":{"kind":"Name","value":"ID"}}}}],"selectionSet":{"kind":"SelectionSet","selections":[{"kind":"Field","name":{"kind":"Name","value":"request"},"arguments":[{"kind":"Argument","name":{"kind":"Name","value":"id"},"value":{"kind":"Variable","name":{"kind":"Name","value":"id"}}}],"selectionSet":{"kind":"SelectionSet","selections":[{"kind":"FragmentSpread","name":{"kind":"Name","value":"RequestDetails"}}]}}]}},{"kind":"FragmentDefinition","name":{"kind":"Name","value":"RequestRow"},"typeCondition":{"kind":"NamedType","name":{"kind":"Name","value":"Request"}},"selectionSet":{"kind":"SelectionSet","selections":[{"kind":"Field","name":{"kind":"Name","value":"id"}},{"kind":"Field","name":{"kind":"Name","value":"type"}},{"kind":"Field","name":{"kind":"Name","value":"status"}},{"kind":"Field","name":{"kind":"Name","value":"needsAttention"}},{"kind":"Field","name":{"kind":"Name","value":"actions"}},{"kind":"Field","name":{"kind":"Name","value":"createdAt"}},{"kind":"Field","name":{"kind":"Name","value":"patronBarcode"}},{"kind":"Field","name":{"kind":"Name","value":"requestNotes"}},{"kind":"Field","name":{"kind":"Name","value":"failure"},"selectionSet":{"kind":"SelectionSet","selections":[{"kind":"Field","name":{"kind":"Name","value":"message"}}]}},{"kind":"Field","name":{"kind":"Name","value":"requestingInstitution"},"selectionSet":{"kind":"SelectionSet","selections":[{"kind":"Field","name":{"kind":"Name","value":"code"}},{"kind":"Field","name":{"kind":"Name","value":"name"}}]}},{"kind":"Field","name":{"kind":"Name","value":"deliveryLocation"},"selectionSet":{"kind":"SelectionSet","selections":[{"kind":"Field","name":{"kind":"Name","value":"code"}},{"kind":"Field","name":{"kind":"Name","value":"name"}}]}},{"kind":"Field","name":{"kind":"Name","value":"item"},"selectionSet":{"kind":"SelectionSet","selections":[{"kind":"Field","name":{"kind":"Name","value":"barcode"}},{"kind":"Field","name":{"kind":"Name","value":"title"}},{"kind":"Field","name":{"kind":"Name","value":"owner"},"selectionSet":{"kind":"SelectionSet","selections":[{"kind":"Field","name":{"kind":"Name","value":"code"}},{"kind":"Field","name":{"kind":"Name","value":"name"}}]}},{"kind":"Field","name":{"kind":"Name","value":"storageLocation"},"selectionSet":{"kind":"SelectionSet","selections":[{"kind":"Field","name":{"kind":"Name","value":"code"}},{"kind":"Field","name":{"kind":"Name","value":"name"}}]}}]}}]}},{"kind":"FragmentDefinition","name":{"kind":"Name","value":"FlaggedStep"},"typeCondition":{"kind":"NamedType","name":{"kind":"Name","value":"FlaggedStep"}},"selectionSet":{"kind":"SelectionSet","selections":[{"kind":"Field","name":{"kind":"Name","value":"id"}},{"kind":"Field","name":{"kind":"Name","value":"step"}},{"kind":"Field","name":{"kind":"Name","value":"system"}},{"kind":"Field","name":{"kind":"Name","value":"partner"}},{"kind":"Field","name":{"kind":"Name","value":"reason"}},{"kind":"Field","name":{"kind":"Name","value":"since"}},{"kind":"Field","name":{"kind":"Name","value":"retrying"}},{"kind":"Field","name":{"kind":"Name","value":"outcomeUnknown"}}]}},{"kind":"FragmentDefinition","name":{"kind":"Name","value":"TimelineEvent"},"typeCondition":{"kind":"NamedType","name":{"kind":"Name","value":"RequestEvent"}},"selectionSet":{"kind":"SelectionSet","selections":[{"kind":"Field","name":{"kind":"Name","value":"id"}},{"kind":"Field","name":{"kind":"Name","value":"kind"}},{"kind":"Field","name":{"kind":"Name","value":"at"}},{"kind":"Field","name":{"kind":"Name","value":"actor"}},{"kind":"Field","name":{"kind":"Name","value":"status"}},{"kind":"Field","name":{"kind":"Name","value":"message"}},{"kind":"Field","name":{"kind":"Name","value":"response"},"selectionSet":{"kind":"SelectionSet","selections":[{"kind":"Field","name":{"kind":"Name","value":"step"}},{"kind":"Field","name":{"kind":"Name","value":"system"}},{"kind":"Field","name":{"kind":"Name","value":"partner"}},{"kind":"Field","name":{"kind":"Name","value":"outcome"}},{"kind":"Field","name":{"kind":"Name","value":"message"}}]}}]}},{"kind":"FragmentDefinition","name":{"kind":"Name","value":"RequestDetails"},"typeCondition":{"kind":"NamedType","name":{"kind":"Name","value":"Request"}},"selectionSet":{"kind":"SelectionSet","selections":[{"kind":"FragmentSpread","name":{"kind":"Name","value":"RequestRow"}},{"kind":"Field","name":{"kind":"Name","value":"emailAddress"}},{"kind":"Field","name":{"kind":"Name","value":"createdBy"}},{"kind":"Field","name":{"kind":"Name","value":"holdExpiresAt"}},{"kind":"Field","name":{"kind":"Name","value":"excerpt"},"selectionSet":{"kind":"SelectionSet","selections":[{"kind":"Field","name":{"kind":"Name","value":"articleTitle"}},{"kind":"Field","name":{"kind":"Name","value":"articleAuthor"}},{"kind":"Field","name":{"kind":"Name","value":"startPage"}},{"kind":"Field","name":{"kind":"Name","value":"endPage"}},{"kind":"Field","name":{"kind":"Name","value":"volume"}},{"kind":"Field","name":{"kind":"Name","value":"issue"}}]}},{"kind":"Field","name":{"kind":"Name","value":"flaggedSteps"},"selectionSet":{"kind":"SelectionSet","selections":[{"kind":"FragmentSpread","name":{"kind":"Name","value":"FlaggedStep"}}]}},{"kind":"Field","name":{"kind":"Name","value":"timeline"},"selectionSet":{"kind":"SelectionSet","selections":[{"kind":"FragmentSpread","name":{"kind":"Name","value":"TimelineEvent"}}]}}]}}]} as unknown as DocumentNode<RequestQuery, RequestQueryVariables>;
export const RequestsDocument = {"kind":"Document","definitions":[{"kind":"OperationDefinition","operation":"query","name":{"kind":"Name","value":"Requests"},"variableDefinitions":[{"kind":"VariableDefinition","variable":{"kind":"Variable","name":{"kind":"Name","value":"filter"}},"type":{"kind":"NamedType","name":{"kind":"Name","value":"RequestFilter"}}},{"kind":"VariableDefinition","variable":{"kind":"Variable","name":{"kind":"Name","value":"after"}},"type":{"kind":"NamedType","name":{"kind":"Name","value":"String"}}}],"selectionSet":{"kind":"SelectionSet","selections":[{"kind":"Field","name":{"kind":"Name","value":"requests"},"arguments":[{"kind":"Argument","name":{"kind":"Name","value":"filter"},"value":{"kind":"Variable","name":{"kind":"Name","value":"filter"}}},{"kind":"Argument","name":{"kind":"Name","value":"after"},"value":{"kind":"Variable","name":{"kind":"Name","value":"after"}}},{"kind":"Argument","name":{"kind":"Name","value":"first"},"value":{"kind":"IntValue","value":"25"}}],"selectionSet":{"kind":"SelectionSet","selections":[{"kind":"Field","name":{"kind":"Name","value":"nodes"},"selectionSet":{"kind":"SelectionSet","selections":[{"kind":"FragmentSpread","name":{"kind":"Name","value":"RequestRow"}}]}},{"kind":"Field","name":{"kind":"Name","value":"pageInfo"},"selectionSet":{"kind":"SelectionSet","selections":[{"kind":"Field","name":{"kind":"Name","value":"hasNextPage"}},{"kind":"Field","name":{"kind":"Name","value":"endCursor"}}]}}]}}]}},{"kind":"FragmentDefinition","name":{"kind":"Name","value":"RequestRow"},"typeCondition":{"kind":"NamedType","name":{"kind":"Name","value":"Request"}},"selectionSet":{"kind":"SelectionSet","selections":[{"kind":"Field","name":{"kind":"Name","value":"id"}},{"kind":"Field","name":{"kind":"Name","value":"type"}},{"kind":"Field","name":{"kind":"Name","value":"status"}},{"kind":"Field","name":{"kind":"Name","value":"needsAttention"}},{"kind":"Field","name":{"kind":"Name","value":"actions"}},{"kind":"Field","name":{"kind":"Name","value":"createdAt"}},{"kind":"Field","name":{"kind":"Name","value":"patronBarcode"}},{"kind":"Field","name":{"kind":"Name","value":"requestNotes"}},{"kind":"Field","name":{"kind":"Name","value":"failure"},"selectionSet":{"kind":"SelectionSet","selections":[{"kind":"Field","name":{"kind":"Name","value":"message"}}]}},{"kind":"Field","name":{"kind":"Name","value":"requestingInstitution"},"selectionSet":{"kind":"SelectionSet","selections":[{"kind":"Field","name":{"kind":"Name","value":"code"}},{"kind":"Field","name":{"kind":"Name","value":"name"}}]}},{"kind":"Field","name":{"kind":"Name","value":"deliveryLocation"},"selectionSet":{"kind":"SelectionSet","selections":[{"kind":"Field","name":{"kind":"Name","value":"code"}},{"kind":"Field","name":{"kind":"Name","value":"name"}}]}},{"kind":"Field","name":{"kind":"Name","value":"item"},"selectionSet":{"kind":"SelectionSet","selections":[{"kind":"Field","name":{"kind":"Name","value":"barcode"}},{"kind":"Field","name":{"kind":"Name","value":"title"}},{"kind":"Field","name":{"kind":"Name","value":"owner"},"selectionSet":{"kind":"SelectionSet","selections":[{"kind":"Field","name":{"kind":"Name","value":"code"}},{"kind":"Field","name":{"kind":"Name","value":"name"}}]}},{"kind":"Field","name":{"kind":"Name","value":"storageLocation"},"selectionSet":{"kind":"SelectionSet","selections":[{"kind":"Field","name":{"kind":"Name","value":"code"}},{"kind":"Field","name":{"kind":"Name","value":"name"}}]}}]}}]}}]} as unknown as DocumentNode<RequestsQuery, RequestsQueryVariables>;
export const RequestUpdatedDocument = {"kind":"Document","definitions":[{"kind":"OperationDefinition","operation":"subscription","name":{"kind":"Name","value":"RequestUpdated"},"variableDefinitions":[{"kind":"VariableDefinition","variable":{"kind":"Variable","name":{"kind":"Name","value":"ids"}},"type":{"kind":"ListType","type":{"kind":"NonNullType","type":{"kind":"NamedType","name":{"kind":"Name","value":"ID"}}}}},{"kind":"VariableDefinition","variable":{"kind":"Variable","name":{"kind":"Name","value":"after"}},"type":{"kind":"NamedType","name":{"kind":"Name","value":"String"}}}],"selectionSet":{"kind":"SelectionSet","selections":[{"kind":"Field","alias":{"kind":"Name","value":"update"},"name":{"kind":"Name","value":"requestUpdated"},"arguments":[{"kind":"Argument","name":{"kind":"Name","value":"ids"},"value":{"kind":"Variable","name":{"kind":"Name","value":"ids"}}},{"kind":"Argument","name":{"kind":"Name","value":"after"},"value":{"kind":"Variable","name":{"kind":"Name","value":"after"}}}],"selectionSet":{"kind":"SelectionSet","selections":[{"kind":"Field","name":{"kind":"Name","value":"cursor"}}]}}]}}]} as unknown as DocumentNode<RequestUpdatedSubscription, RequestUpdatedSubscriptionVariables>;
export const CancelRequestDocument = {"kind":"Document","definitions":[{"kind":"OperationDefinition","operation":"mutation","name":{"kind":"Name","value":"CancelRequest"},"variableDefinitions":[{"kind":"VariableDefinition","variable":{"kind":"Variable","name":{"kind":"Name","value":"id"}},"type":{"kind":"NonNullType","type":{"kind":"NamedType","name":{"kind":"Name","value":"ID"}}}}],"selectionSet":{"kind":"SelectionSet","selections":[{"kind":"Field","alias":{"kind":"Name","value":"payload"},"name":{"kind":"Name","value":"cancelRequest"},"arguments":[{"kind":"Argument","name":{"kind":"Name","value":"id"},"value":{"kind":"Variable","name":{"kind":"Name","value":"id"}}}],"selectionSet":{"kind":"SelectionSet","selections":[{"kind":"Field","name":{"kind":"Name","value":"refusals"},"selectionSet":{"kind":"SelectionSet","selections":[{"kind":"FragmentSpread","name":{"kind":"Name","value":"Refusal"}}]}}]}}]}},{"kind":"FragmentDefinition","name":{"kind":"Name","value":"Refusal"},"typeCondition":{"kind":"NamedType","name":{"kind":"Name","value":"Refusal"}},"selectionSet":{"kind":"SelectionSet","selections":[{"kind":"Field","name":{"kind":"Name","value":"code"}},{"kind":"Field","name":{"kind":"Name","value":"message"}},{"kind":"Field","name":{"kind":"Name","value":"field"}},{"kind":"Field","name":{"kind":"Name","value":"barcode"}}]}}]} as unknown as DocumentNode<CancelRequestMutation, CancelRequestMutationVariables>;
export const RefileRequestDocument = {"kind":"Document","definitions":[{"kind":"OperationDefinition","operation":"mutation","name":{"kind":"Name","value":"RefileRequest"},"variableDefinitions":[{"kind":"VariableDefinition","variable":{"kind":"Variable","name":{"kind":"Name","value":"id"}},"type":{"kind":"NonNullType","type":{"kind":"NamedType","name":{"kind":"Name","value":"ID"}}}}],"selectionSet":{"kind":"SelectionSet","selections":[{"kind":"Field","alias":{"kind":"Name","value":"payload"},"name":{"kind":"Name","value":"refileItems"},"arguments":[{"kind":"Argument","name":{"kind":"Name","value":"input"},"value":{"kind":"ObjectValue","fields":[{"kind":"ObjectField","name":{"kind":"Name","value":"requestIds"},"value":{"kind":"ListValue","values":[{"kind":"Variable","name":{"kind":"Name","value":"id"}}]}}]}}],"selectionSet":{"kind":"SelectionSet","selections":[{"kind":"Field","name":{"kind":"Name","value":"refusals"},"selectionSet":{"kind":"SelectionSet","selections":[{"kind":"FragmentSpread","name":{"kind":"Name","value":"Refusal"}}]}}]}}]}},{"kind":"FragmentDefinition","name":{"kind":"Name","value":"Refusal"},"typeCondition":{"kind":"NamedType","name":{"kind":"Name","value":"Refusal"}},"selectionSet":{"kind":"SelectionSet","selections":[{"kind":"Field","name":{"kind":"Name","value":"code"}},{"kind":"Field","name":{"kind":"Name","value":"message"}},{"kind":"Field","name":{"kind":"Name","value":"field"}},{"kind":"Field","name":{"kind":"Name","value":"barcode"}}]}}]} as unknown as DocumentNode<RefileRequestMutation, RefileRequestMutationVariables>;
export const ResubmitRequestDocument = {"kind":"Document","definitions":[{"kind":"OperationDefinition","operation":"mutation","name":{"kind":"Name","value":"ResubmitRequest"},"variableDefinitions":[{"kind":"VariableDefinition","variable":{"kind":"Variable","name":{"kind":"Name","value":"id"}},"type":{"kind":"NonNullType","type":{"kind":"NamedType","name":{"kind":"Name","value":"ID"}}}}],"selectionSet":{"kind":"SelectionSet","selections":[{"kind":"Field","alias":{"kind":"Name","value":"payload"},"name":{"kind":"Name","value":"resubmitRequest"},"arguments":[{"kind":"Argument","name":{"kind":"Name","value":"id"},"value":{"kind":"Variable","name":{"kind":"Name","value":"id"}}}],"selectionSet":{"kind":"SelectionSet","selections":[{"kind":"Field","name":{"kind":"Name","value":"refusals"},"selectionSet":{"kind":"SelectionSet","selections":[{"kind":"FragmentSpread","name":{"kind":"Name","value":"Refusal"}}]}}]}}]}},{"kind":"FragmentDefinition","name":{"kind":"Name","value":"Refusal"},"typeCondition":{"kind":"NamedType","name":{"kind":"Name","value":"Refusal"}},"selectionSet":{"kind":"SelectionSet","selections":[{"kind":"Field","name":{"kind":"Name","value":"code"}},{"kind":"Field","name":{"kind":"Name","value":"message"}},{"kind":"Field","name":{"kind":"Name","value":"field"}},{"kind":"Field","name":{"kind":"Name","value":"barcode"}}]}}]} as unknown as DocumentNode<ResubmitRequestMutation, ResubmitRequestMutationVariables>;
export const RetryStepDocument = {"kind":"Document","definitions":[{"kind":"OperationDefinition","operation":"mutation","name":{"kind":"Name","value":"RetryStep"},"variableDefinitions":[{"kind":"VariableDefinition","variable":{"kind":"Variable","name":{"kind":"Name","value":"id"}},"type":{"kind":"NonNullType","type":{"kind":"NamedType","name":{"kind":"Name","value":"ID"}}}},{"kind":"VariableDefinition","variable":{"kind":"Variable","name":{"kind":"Name","value":"note"}},"type":{"kind":"NamedType","name":{"kind":"Name","value":"String"}}}],"selectionSet":{"kind":"SelectionSet","selections":[{"kind":"Field","alias":{"kind":"Name","value":"payload"},"name":{"kind":"Name","value":"retryStep"},"arguments":[{"kind":"Argument","name":{"kind":"Name","value":"id"},"value":{"kind":"Variable","name":{"kind":"Name","value":"id"}}},{"kind":"Argument","name":{"kind":"Name","value":"note"},"value":{"kind":"Variable","name":{"kind":"Name","value":"note"}}}],"selectionSet":{"kind":"SelectionSet","selections":[{"kind":"Field","name":{"kind":"Name","value":"refusals"},"selectionSet":{"kind":"SelectionSet","selections":[{"kind":"FragmentSpread","name":{"kind":"Name","value":"Refusal"}}]}}]}}]}},{"kind":"FragmentDefinition","name":{"kind":"Name","value":"Refusal"},"typeCondition":{"kind":"NamedType","name":{"kind":"Name","value":"Refusal"}},"selectionSet":{"kind":"SelectionSet","selections":[{"kind":"Field","name":{"kind":"Name","value":"code"}},{"kind":"Field","name":{"kind":"Name","value":"message"}},{"kind":"Field","name":{"kind":"Name","value":"field"}},{"kind":"Field","name":{"kind":"Name","value":"barcode"}}]}}]} as unknown as DocumentNode<RetryStepMutation, RetryStepMutationVariables>;
export const ConfirmStepDocument = {"kind":"Document","definitions":[{"kind":"OperationDefinition","operation":"mutation","name":{"kind":"Name","value":"ConfirmStep"},"variableDefinitions":[{"kind":"VariableDefinition","variable":{"kind":"Variable","name":{"kind":"Name","value":"id"}},"type":{"kind":"NonNullType","type":{"kind":"NamedType","name":{"kind":"Name","value":"ID"}}}},{"kind":"VariableDefinition","variable":{"kind":"Variable","name":{"kind":"Name","value":"note"}},"type":{"kind":"NamedType","name":{"kind":"Name","value":"String"}}}],"selectionSet":{"kind":"SelectionSet","selections":[{"kind":"Field","alias":{"kind":"Name","value":"payload"},"name":{"kind":"Name","value":"confirmStep"},"arguments":[{"kind":"Argument","name":{"kind":"Name","value":"id"},"value":{"kind":"Variable","name":{"kind":"Name","value":"id"}}},{"kind":"Argument","name":{"kind":"Name","value":"note"},"value":{"kind":"Variable","name":{"kind":"Name","value":"note"}}}],"selectionSet":{"kind":"SelectionSet","selections":[{"kind":"Field","name":{"kind":"Name","value":"refusals"},"selectionSet":{"kind":"SelectionSet","selections":[{"kind":"FragmentSpread","name":{"kind":"Name","value":"Refusal"}}]}}]}}]}},{"kind":"FragmentDefinition","name":{"kind":"Name","value":"Refusal"},"typeCondition":{"kind":"NamedType","name":{"kind":"Name","value":"Refusal"}},"selectionSet":{"kind":"SelectionSet","selections":[{"kind":"Field","name":{"kind":"Name","value":"code"}},{"kind":"Field","name":{"kind":"Name","value":"message"}},{"kind":"Field","name":{"kind":"Name","value":"field"}},{"kind":"Field","name":{"kind":"Name","value":"barcode"}}]}}]} as unknown as DocumentNode<ConfirmStepMutation, ConfirmStepMutationVariables>;
export const AbandonStepDocument = {"kind":"Document","definitions":[{"kind":"OperationDefinition","operation":"mutation","name":{"kind":"Name","value":"AbandonStep"},"variableDefinitions":[{"kind":"VariableDefinition","variable":{"kind":"Variable","name":{"kind":"Name","value":"id"}},"type":{"kind":"NonNullType","type":{"kind":"NamedType","name":{"kind":"Name","value":"ID"}}}},{"kind":"VariableDefinition","variable":{"kind":"Variable","name":{"kind":"Name","value":"note"}},"type":{"kind":"NamedType","name":{"kind":"Name","value":"String"}}}],"selectionSet":{"kind":"SelectionSet","selections":[{"kind":"Field","alias":{"kind":"Name","value":"payload"},"name":{"kind":"Name","value":"abandonStep"},"arguments":[{"kind":"Argument","name":{"kind":"Name","value":"id"},"value":{"kind":"Variable","name":{"kind":"Name","value":"id"}}},{"kind":"Argument","name":{"kind":"Name","value":"note"},"value":{"kind":"Variable","name":{"kind":"Name","value":"note"}}}],"selectionSet":{"kind":"SelectionSet","selections":[{"kind":"Field","name":{"kind":"Name","value":"refusals"},"selectionSet":{"kind":"SelectionSet","selections":[{"kind":"FragmentSpread","name":{"kind":"Name","value":"Refusal"}}]}}]}}]}},{"kind":"FragmentDefinition","name":{"kind":"Name","value":"Refusal"},"typeCondition":{"kind":"NamedType","name":{"kind":"Name","value":"Refusal"}},"selectionSet":{"kind":"SelectionSet","selections":[{"kind":"Field","name":{"kind":"Name","value":"code"}},{"kind":"Field","name":{"kind":"Name","value":"message"}},{"kind":"Field","name":{"kind":"Name","value":"field"}},{"kind":"Field","name":{"kind":"Name","value":"barcode"}}]}}]} as unknown as DocumentNode<AbandonStepMutation, AbandonStepMutationVariables>;
export const ViewerDocument = {"kind":"Document","definitions":[{"kind":"OperationDefinition","operation":"query","name":{"kind":"Name","value":"Viewer"},"selectionSet":{"kind":"SelectionSet","selections":[{"kind":"Field","name":{"kind":"Name","value":"viewer"},"selectionSet":{"kind":"SelectionSet","selections":[{"kind":"Field","name":{"kind":"Name","value":"name"}},{"kind":"Field","name":{"kind":"Name","value":"permissions"}},{"kind":"Field","name":{"kind":"Name","value":"institution"},"selectionSet":{"kind":"SelectionSet","selections":[{"kind":"Field","name":{"kind":"Name","value":"code"}},{"kind":"Field","name":{"kind":"Name","value":"name"}},{"kind":"Field","name":{"kind":"Name","value":"warehouseStaff"}}]}}]}},{"kind":"Field","name":{"kind":"Name","value":"institutions"},"selectionSet":{"kind":"SelectionSet","selections":[{"kind":"Field","name":{"kind":"Name","value":"code"}},{"kind":"Field","name":{"kind":"Name","value":"name"}},{"kind":"Field","name":{"kind":"Name","value":"warehouseStaff"}}]}},{"kind":"Field","name":{"kind":"Name","value":"storageLocations"},"selectionSet":{"kind":"SelectionSet","selections":[{"kind":"Field","name":{"kind":"Name","value":"code"}},{"kind":"Field","name":{"kind":"Name","value":"name"}},{"kind":"Field","name":{"kind":"Name","value":"active"}}]}}]}}]} as unknown as DocumentNode<ViewerQuery, ViewerQueryVariables>;