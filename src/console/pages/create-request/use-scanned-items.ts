import { useDebouncedValue } from '@mantine/hooks';
import { useData } from '../../api/use-data.js';
import { type RequestType, ScannedItemsDocument } from '../../generated/operations.js';
import { splitBarcodes } from '../../ui/fields.js';
import type { Draft } from './draft.js';

const TYPING_MS = 200;
const PLACEABLE: RequestType[] = ['RETRIEVAL', 'RECALL', 'EDD'];

/** Looks the barcodes up as they are typed, and gathers what would work for all of the items. */
export function useScannedItems({ itemBarcodes, requestingInstitution: institution }: Draft) {
  const [typed] = useDebouncedValue(itemBarcodes, TYPING_MS);
  const barcodes = [...new Set(splitBarcodes(typed))];
  const { data, error, isCurrent, refresh } = useData({
    query: ScannedItemsDocument,
    variables: { barcodes, institution, hasInstitution: institution !== '' },
    pause: barcodes.length === 0,
  });

  const found = (barcodes.length > 0 && data?.items) || [];
  const items = found.filter((item) => item !== null);
  const answers = items.flatMap(({ requestability }) => requestability ?? []);
  const options = answers.flatMap((answer) => answer.options);
  return {
    items,
    error,
    refresh,
    unknown: isCurrent && data ? barcodes.filter((_, place) => !found[place]) : [],
    types: PLACEABLE.map((type) => ({
      type,
      blocker: options.find((option) => option.type === type && !option.allowed)?.blockers[0],
    })),
    deliveryLocations:
      answers[0]?.deliveryLocations.filter(({ code }) =>
        answers.every((answer) => answer.deliveryLocations.some((each) => each.code === code)),
      ) ?? [],
  };
}

export type ScannedItems = ReturnType<typeof useScannedItems>;
