import { useState } from 'react';
import { useLocation, useSearchParams } from 'react-router';
import { Page } from '../../ui/page.js';
import { Confirmation } from './confirmation.js';
import type { Draft } from './draft.js';
import { RequestForm } from './request-form.js';

function CreateRequest({ itemBarcodes }: { itemBarcodes: string }) {
  const [blank, setBlank] = useState<{ round: number; start: Partial<Draft> }>({
    round: 0,
    start: { itemBarcodes },
  });
  const [placed, setPlaced] = useState<{ ids: string[]; draft: Draft }>();

  function startOver(start: Partial<Draft>): void {
    setBlank({ round: blank.round + 1, start });
    setPlaced(undefined);
  }

  if (placed) return <Confirmation {...placed} onAnother={startOver} />;
  return (
    <Page title="Create a request" lead="Retrieve, recall or scan an item for a patron.">
      <RequestForm
        key={blank.round}
        start={blank.start}
        onPlaced={(ids, draft) => setPlaced({ ids, draft })}
        onClear={() => startOver({})}
      />
    </Page>
  );
}

export default function CreateRequestPage() {
  const [params] = useSearchParams();
  // Choosing this page from the menu again starts afresh.
  return <CreateRequest key={useLocation().key} itemBarcodes={params.get('item') ?? ''} />;
}
