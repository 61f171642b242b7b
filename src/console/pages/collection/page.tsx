import { Divider, TextInput } from '@mantine/core';
import { SearchX } from 'lucide-react';
import { Fragment } from 'react';
import { useData } from '../../api/use-data.js';
import { usePaging } from '../../api/use-paging.js';
import { SearchDocument, type SearchQuery } from '../../generated/operations.js';
import { AVAILABILITIES, COLLECTION_GROUPS } from '../../items/labels.js';
import { useViewer } from '../../shell/viewer.js';
import { Pager } from '../../ui/data-table.js';
import { CodeSelect, optionsOf } from '../../ui/fields.js';
import { FilterForm, useUrlFilters } from '../../ui/filter-form.js';
import { countOf } from '../../ui/format.js';
import { Page, Panel } from '../../ui/page.js';
import { Empty, Loaded } from '../../ui/states.js';
import { FIELDS, MATERIALS, NO_FILTERS, RECORDS, RESTRICTIONS, toSearch } from './filters.js';
import { Hit } from './hit.js';

function headline({ search: { total } }: SearchQuery): string {
  return `${total.exact ? '' : 'At least '}${countOf(total.count, 'title')}`;
}

function Results({ filters }: { filters: typeof NO_FILTERS }) {
  const paging = usePaging(filters);
  const found = useData({
    query: SearchDocument,
    variables: { ...toSearch(filters), after: paging.after },
  });
  return (
    <Panel title={found.data ? headline(found.data) : 'Titles'} flush>
      <Loaded from={found}>
        {({ search: { nodes, pageInfo } }) => (
          <>
            {nodes.length === 0 && (
              <Empty icon={SearchX} title="Nothing found">
                {pageInfo.hasNextPage
                  ? 'There may be hits on the next page.'
                  : 'Try fewer words, or fewer filters.'}
              </Empty>
            )}
            {nodes.map((hit) => (
              <Fragment key={hit.bib.id}>
                <Divider />
                <Hit {...hit} />
              </Fragment>
            ))}
            <Pager paging={paging} pageInfo={pageInfo} />
          </>
        )}
      </Loaded>
    </Panel>
  );
}

export default function CollectionPage() {
  const { partners, warehouses } = useViewer();
  const filters = useUrlFilters(NO_FILTERS);
  return (
    <Page title="Search the collection" lead="Your own items, and all that the partners share.">
      <FilterForm defaults={NO_FILTERS}>
        {({ getInputProps: field }) => (
          <>
            <TextInput
              label="Search for"
              placeholder="Words, a barcode or a number"
              autoFocus
              style={{ gridColumn: '1 / -2' }}
              {...field('text')}
            />
            <CodeSelect label="In" options={optionsOf(FIELDS)} {...field('field')} />
            <CodeSelect label="Owner" blank="All" options={partners} {...field('owner')} />
            <CodeSelect
              label="Collection group"
              blank="All"
              options={optionsOf(COLLECTION_GROUPS)}
              {...field('group')}
            />
            <CodeSelect
              label="Availability"
              blank="All"
              options={optionsOf(AVAILABILITIES)}
              {...field('availability')}
            />
            <CodeSelect
              label="Material"
              blank="All"
              options={optionsOf(MATERIALS)}
              {...field('material')}
            />
            <CodeSelect
              label="Use restriction"
              blank="All"
              options={optionsOf(RESTRICTIONS)}
              {...field('restriction')}
            />
            <CodeSelect
              label="Storage location"
              blank="All"
              options={warehouses}
              {...field('location')}
            />
            <CodeSelect
              label="Records"
              blank="Current"
              options={optionsOf(RECORDS)}
              {...field('records')}
            />
          </>
        )}
      </FilterForm>
      <Results filters={filters} />
    </Page>
  );
}
