import {
  DeliveryCodeRow,
  DeliveryRuleRow,
  InstitutionRow,
  LocationRow,
  OwnerCodeRow,
  StopRow,
} from '../db/entities/consortium.js';
import type { Session } from '../db/session.js';
import { groupBy } from '../support/collections.js';
import {
  Consortium,
  type DeliveryLocation,
  EDD_DELIVERY_CODE,
  type OwnerCode,
} from './consortium.js';
import { institutionSettings, locationSettings } from './settings.js';

const ACTIVE = { active: 'Y' } as const;
const BY_CODE = { orderBy: { code: 'asc' } } as const;

export async function loadConsortium({ em }: Session): Promise<Consortium> {
  const institutions = await em.findAll(InstitutionRow, { orderBy: { id: 'asc' } });
  const locations = await em.findAll(LocationRow, { orderBy: { id: 'asc' } });
  const deliveryCodes = await em.find(DeliveryCodeRow, ACTIVE, BY_CODE);
  const stops = await em.find(StopRow, ACTIVE);
  const ownerCodes = await em.find(OwnerCodeRow, ACTIVE, BY_CODE);
  const rules = await em.findAll(DeliveryRuleRow);

  const deliveryLocations = toDeliveryLocations(deliveryCodes, stops);
  return new Consortium(
    institutions.map(({ id, code, name, settings }) => ({
      id,
      code,
      name,
      ...institutionSettings.loose().parse(settings ?? {}),
      deliveryLocations: deliveryLocations.filter(({ institutionId }) => institutionId === id),
    })),
    locations.map(({ id, code, name, active, settings }) => ({
      id,
      code,
      name,
      active: active === 'Y',
      ...locationSettings.loose().parse(settings ?? {}),
    })),
    toOwnerCodes(ownerCodes, rules, deliveryCodes),
  );
}

function toDeliveryLocations(rows: DeliveryCodeRow[], stops: StopRow[]): DeliveryLocation[] {
  const stopsOf = groupBy(stops, ({ deliveryCodeId }) => deliveryCodeId);
  return rows
    .flatMap(({ id, code, name, address, institutionId, circulationDesk }) => {
      if (institutionId === null || code === EDD_DELIVERY_CODE) return [];
      const known = (stopsOf.get(id) ?? []).flatMap(({ locationId, stop }) =>
        locationId !== null && stop ? [[locationId, stop] as const] : [],
      );
      const location = { id, code, address, institutionId, circulationDesk };
      return [{ ...location, name: name ?? code, stops: new Map(known) }];
    })
    .sort((one, other) => one.name.localeCompare(other.name));
}

function toOwnerCodes(
  rows: OwnerCodeRow[],
  rules: DeliveryRuleRow[],
  deliveryCodes: DeliveryCodeRow[],
): OwnerCode[] {
  const rulesOf = groupBy(rules, ({ ownerCodeId }) => ownerCodeId);
  const eddCodes = deliveryCodes.filter(({ code }) => code === EDD_DELIVERY_CODE);
  return rows.flatMap(({ id, code, name, institutionId, locationId, withdrawTo }) => {
    if (institutionId === null) return [];
    const allowed = new Set(rulesOf.get(id)?.map(({ deliveryCodeId }) => deliveryCodeId));
    return {
      code,
      name,
      ownerId: institutionId,
      locationId,
      allowsEdd: eddCodes.some((edd) => allowed.has(edd.id)),
      deliveryLocationIds: allowed,
      withdrawTo: withdrawTo?.split(/[,\s]+/).filter(Boolean) ?? [],
    };
  });
}
