import type { IlsCall, IlsItem } from '../ils.js';
import { UnsendableIdentifier } from '../refusals.js';
import type { NcipSettings } from './settings.js';
import { SchemeValue, type Tree, writeMessage } from './xml.js';

const SCHEMES = 'http://www.niso.org/ncip/v1_0';
const USER_ELEMENTS = ['Block Or Trap', 'Name Information', 'User Privilege', 'User Id'];
const ITEM_ELEMENTS = [
  'Bibliographic Description',
  'Circulation Status',
  'Hold Queue Length',
  'Item Description',
  'Location',
];
const LIST_FLAGS = { holds: 'RequestedItemsDesired', loans: 'LoanedItemsDesired' };

export type PatronList = keyof typeof LIST_FLAGS;

export interface NcipRequest {
  service: string;
  xml: string;
}

interface Sender {
  agencyId: string;
  profile?: string;
  /** Only some services carry the agency scheme. */
  scheme?: string;
  systemId?: string;
  onBehalfOf?: string;
}

/** Writes each message, with its children in the order that the NCIP 2.02 schema fixes. */
export class NcipRequests {
  constructor(private readonly settings: NcipSettings) {}

  lookUpUser(barcode: string, list?: PatronList): NcipRequest {
    return this.#message(
      'LookupUser',
      { agencyId: this.settings.agencyId },
      {
        UserId: userId(barcode),
        UserElementType: USER_ELEMENTS.map(userElement),
        ...(list && { [LIST_FLAGS[list]]: '' }),
      },
    );
  }

  lookUpItem(item: IlsItem): NcipRequest {
    return this.#message(
      'LookupItem',
      { agencyId: this.settings.agencyId },
      { ItemId: itemId(item), ItemElementType: ITEM_ELEMENTS.map(itemElement) },
    );
  }

  acceptItem({ item, patronBarcode, pickupLocation }: IlsCall, requestId: string): NcipRequest {
    const { restrictedAgencyId, unrestrictedAgencyId, profile, agencyScheme } = this.settings;
    const lender = (item.useRestriction ? restrictedAgencyId : unrestrictedAgencyId) ?? profile;
    return this.#message(
      'AcceptItem',
      { agencyId: lender, profile: lender, scheme: agencyScheme },
      {
        RequestId: { RequestIdentifierValue: requestId },
        RequestedActionType: listed('imp1/schemes', 'requestedactiontype', 'Hold For Pickup'),
        UserId: userId(patronBarcode),
        ItemId: itemId(item),
        ItemOptionalFields: {
          BibliographicDescription: { Author: item.author, Title: item.title },
          ItemDescription: { CallNumber: item.callNumber },
        },
        PickupLocation: pickupLocation ?? undefined,
      },
    );
  }

  /** Without a request id, it names the hold by its patron and item. */
  cancelRequestItem({ item, patronBarcode }: IlsCall, requestId: string | undefined): NcipRequest {
    return this.#message(
      'CancelRequestItem',
      { agencyId: this.settings.agencyId, scheme: this.settings.agencyScheme },
      {
        UserId: userId(patronBarcode),
        RequestId: requestId ? { RequestIdentifierValue: requestId } : undefined,
        ItemId: itemId(item),
        RequestType: listed('imp1/schemes', 'requesttype', 'Hold'),
      },
    );
  }

  checkOutItem({ item, patronBarcode }: IlsCall, requestId: string): NcipRequest {
    const due = new Date();
    due.setUTCFullYear(due.getUTCFullYear() + 1);
    return this.#message(
      'CheckOutItem',
      { agencyId: this.settings.profile },
      {
        UserId: userId(patronBarcode),
        ItemId: itemId(item),
        RequestId: { RequestIdentifierValue: requestId },
        DesiredDateDue: due.toISOString(),
      },
    );
  }

  checkInItem(item: IlsItem): NcipRequest {
    const sender = { agencyId: this.settings.profile };
    return this.#message('CheckInItem', sender, { ItemId: itemId(item) });
  }

  /** Undefined where it does not apply: it is off, or the item has no place in this library. */
  remoteCheckInItem(item: IlsItem): NcipRequest | undefined {
    const { remoteCheckIn, agencyId, agencyScheme: scheme } = this.settings;
    const { ownedHere, itemLibrary, storageLocation } = item;
    if (!remoteCheckIn || !ownedHere || !itemLibrary) return undefined;
    const location = remoteCheckIn.locationCodes[storageLocation] ?? storageLocation;
    return this.#message(
      'CheckInItem',
      {
        agencyId,
        scheme,
        profile: remoteCheckIn.profile,
        systemId: 'NCIP_REMOTE_STORAGE',
        onBehalfOf: `${itemLibrary}.${itemLibrary}_${location}`,
      },
      { ItemId: { AgencyId: new SchemeValue(agencyId, scheme), ...itemId(item) } },
    );
  }

  recallItem(item: IlsItem): NcipRequest {
    return this.#message(
      'RecallItem',
      { agencyId: this.settings.agencyId },
      {
        ItemId: itemId(item),
        ItemElementType: itemElement('Location'),
        UserElementType: userElement('User Id'),
      },
    );
  }

  #message(service: string, sender: Sender, body: Tree): NcipRequest {
    const agency = (id: string) => ({ AgencyId: new SchemeValue(id, sender.scheme) });
    const InitiationHeader = {
      FromSystemId: sender.systemId,
      FromAgencyId: agency(sender.agencyId),
      OnBehalfOfAgency: sender.onBehalfOf && agency(sender.onBehalfOf),
      ToAgencyId: agency(this.settings.agencyId),
      ApplicationProfileType: sender.profile ?? this.settings.profile,
    };
    return { service, xml: writeMessage({ [service]: { InitiationHeader, ...body } }) };
  }
}

function listed(folder: string, list: string, value: string): SchemeValue {
  return new SchemeValue(value, `${SCHEMES}/${folder}/${list}/${list}.scm`);
}

const userElement = (name: string) => listed('schemes', 'userelementtype', name);
const itemElement = (name: string) => listed('schemes', 'itemelementtype', name);
const userId = (barcode: string) => ({ UserIdentifierValue: identifier('patron', barcode) });
const itemId = ({ barcode }: IlsItem) => ({ ItemIdentifierValue: identifier('item', barcode) });

/** Text may lose what XML cannot hold; a barcode that did would be someone else's. */
function identifier(owner: string, barcode: string): string {
  if (!/[\p{Cc}\p{Cs}\ufffe\uffff]/u.test(barcode)) return barcode;
  throw new UnsendableIdentifier(`The ${owner} barcode has a character that NCIP cannot carry.`);
}
