import type { Vendor } from '../adapters/ils/ncip/settings.js';
import type { Tree, XmlElement } from '../adapters/ils/ncip/xml.js';
import { obeying, type Silence } from './faults.js';
import type { LibraryOperation, SandboxLibrary } from './library.js';

const CIRCULATION_STATUS = {
  onLoan: 'On Loan',
  onHoldShelf: 'Available For Pickup',
  none: 'Circulation Status Undefined',
};

export interface NcipDeskOptions {
  vendor?: Vendor;
  /** False for a server that has no `LookupItem`. */
  itemLookup?: boolean;
  /** False for a server that ignores a request for a patron's holds and loans. */
  patronLists?: boolean;
}

interface Enquiry {
  message: XmlElement;
  barcode: string;
  patron: string;
  requestId: string | undefined;
}

type Service = [LibraryOperation, (enquiry: Enquiry) => Tree];

export function problem(ProblemType: string, ProblemDetail?: string): Tree {
  return { Problem: { ProblemType, ProblemDetail } };
}

const itemId = (barcode: string) => ({ ItemId: { ItemIdentifierValue: barcode } });
const userId = (patron: string) => ({ UserId: { UserIdentifierValue: patron } });
const requestId = (id: string) => ({ RequestId: { RequestIdentifierValue: id } });

/** Answers NCIP messages as Alma or FOLIO would. */
export class NcipDesk {
  readonly #isFolio: boolean;
  readonly #services = new Map<string, Service>([
    ['LookupUser', ['lookUpPatron', (enquiry) => this.#lookUpUser(enquiry)]],
    ['LookupItem', ['lookUpItem', (enquiry) => this.#lookUpItem(enquiry)]],
    ['AcceptItem', ['placeHold', (enquiry) => this.#acceptItem(enquiry)]],
    ['CancelRequestItem', ['cancelHold', (enquiry) => this.#cancel(enquiry)]],
    ['CheckOutItem', ['checkOut', (enquiry) => this.#checkOut(enquiry)]],
    ['CheckInItem', ['checkIn', (enquiry) => this.#checkIn(enquiry)]],
    ['RecallItem', ['recall', (enquiry) => this.#recall(enquiry)]],
  ]);

  constructor(
    private readonly library: SandboxLibrary,
    private readonly options: NcipDeskOptions,
  ) {
    this.#isFolio = options.vendor === 'folio';
    if (this.#isFolio) this.#services.delete('RecallItem');
    if (options.itemLookup === false) this.#services.delete('LookupItem');
  }

  async answer(root: XmlElement): Promise<Tree | Silence> {
    const [message] = root.children;
    const service = message && this.#services.get(message.name);
    if (!service) return problem('Unsupported Service');

    const [operation, perform] = service;
    const barcode = message.text('ItemId/ItemIdentifierValue');
    const enquiry = {
      message,
      barcode: barcode ?? '',
      patron: message.text('UserId/UserIdentifierValue') ?? '',
      requestId: message.text('RequestId/RequestIdentifierValue'),
    };
    const response = (content: Tree) => ({ [`${message.name}Response`]: content });
    return obeying(this.library.faults, operation, barcode, {
      serve: () => response(perform(enquiry)),
      refuse: () => response(problem('Request Denied', 'Refused by the library.')),
    });
  }

  #lookUpUser({ message, patron }: Enquiry): Tree {
    const status = this.library.patronStatus(patron);
    if (status === 'unknown') return this.#unknownUser(patron);

    const wants = (list: string) => this.options.patronLists !== false && message.has(list);
    const AgencyId = this.library.code;
    const isBlocked = status === 'blocked';
    const privilege = {
      AgencyId,
      AgencyUserPrivilegeType: 'STATUS',
      UserPrivilegeStatus: { UserPrivilegeStatusType: isBlocked ? 'BLOCKED' : 'ACTIVE' },
    };
    return {
      ...userId(patron),
      ...(wants('LoanedItemsDesired') && this.#loansOf(patron)),
      ...(wants('RequestedItemsDesired') && this.#holdsOf(patron)),
      UserOptionalFields: {
        NameInformation: {
          PersonalNameInformation: {
            StructuredPersonalUserName: { GivenName: 'Sandbox', Surname: 'Patron' },
          },
        },
        UserPrivilege: this.#isFolio ? privilege : undefined,
        BlockOrTrap: isBlocked && !this.#isFolio ? { AgencyId, BlockOrTrapType: 'Block Hold' } : [],
      },
    };
  }

  #loansOf(patron: string): Tree {
    const loans = this.library.borrowedBy(patron);
    return {
      LoanedItemsCount: {
        CirculationStatus: CIRCULATION_STATUS.onLoan,
        LoanedItemCountValue: String(loans.length),
      },
      LoanedItem: loans.map((barcode) => ({
        ...itemId(barcode),
        DateDue: this.library.loanOf(barcode)?.dueAt,
      })),
    };
  }

  #holdsOf(patron: string): Tree {
    const holds = this.library.holdsOf(patron);
    return {
      RequestedItemsCount: { RequestType: 'Hold', RequestedItemCountValue: String(holds.length) },
      RequestedItem: holds.map(({ id, reference, barcode }) => ({
        ...requestId(reference ?? id),
        ...itemId(barcode),
        RequestType: 'Hold',
        RequestStatusType: 'Available For Pickup',
        DatePlaced: new Date().toISOString(),
      })),
    };
  }

  #lookUpItem({ barcode }: Enquiry): Tree {
    const holds = this.library.holdsOn(barcode);
    const Title = holds[0]?.title;
    return {
      ...itemId(barcode),
      DateRecalled: this.library.recallsOn(barcode)[0]?.placedAt,
      ItemOptionalFields: {
        BibliographicDescription: Title ? { Title } : undefined,
        CirculationStatus: CIRCULATION_STATUS[this.library.standingOf(barcode) ?? 'none'],
        HoldQueueLength: String(holds.length),
        DateDue: this.library.loanOf(barcode)?.dueAt,
      },
    };
  }

  #acceptItem({ message, barcode, patron, requestId: theirs }: Enquiry): Tree {
    const refusal = this.#refusalOf(patron);
    if (refusal) return refusal;
    // FOLIO forgets the caller's id, so it cannot notice a duplicate.
    const reference = this.#isFolio ? undefined : theirs;
    if (reference && this.library.holdsOn(barcode).some((hold) => hold.reference === reference))
      return problem('Duplicate Request');

    const { id } = this.library.placeHold(barcode, patron, {
      reference,
      pickupLocation: message.text('PickupLocation'),
      title: message.text('ItemOptionalFields/BibliographicDescription/Title'),
    });
    return { ...requestId(reference ?? id), ...itemId(barcode) };
  }

  #cancel({ barcode, patron, requestId: holdId }: Enquiry): Tree {
    if (this.library.cancelHold(barcode, patron, holdId))
      return { ...itemId(barcode), ...userId(patron) };
    return this.#problem('Unknown Request', 'Problem cancelling request');
  }

  #checkOut({ barcode, patron }: Enquiry): Tree {
    const refusal = this.#refusalOf(patron);
    if (refusal) return refusal;
    const loan = this.library.checkOut(barcode, patron);
    if (loan) return { ...itemId(barcode), ...userId(patron), DateDue: loan.dueAt };
    return this.#problem('Resource Cannot Be Provided', 'Problem performing checkout');
  }

  #checkIn({ message, barcode }: Enquiry): Tree {
    const isRemote = message.has('InitiationHeader/OnBehalfOfAgency');
    const succeeds = this.library.checkIn(barcode) || isRemote || this.#isFolio;
    return succeeds ? itemId(barcode) : problem('Item Not Checked Out');
  }

  /** The message names no patron. */
  #recall({ barcode, patron }: Enquiry): Tree {
    this.library.recall(barcode, patron);
    return itemId(barcode);
  }

  #refusalOf(patron: string): Tree | undefined {
    const status = this.library.patronStatus(patron);
    if (status === 'unknown') return this.#unknownUser(patron);
    return status === 'blocked' ? this.#problem('User Blocked', 'Patron is blocked') : undefined;
  }

  #unknownUser(patron: string): Tree {
    return problem(this.#isFolio ? '' : 'Unknown User', `User ${patron} does not exist.`);
  }

  /** FOLIO writes free text where the standard has a list of problem types. */
  #problem(standardType: string, folioText: string): Tree {
    return problem(this.#isFolio ? folioText : standardType);
  }
}
