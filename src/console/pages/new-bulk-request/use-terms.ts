import { useForm } from '@mantine/form';
import { useData } from '../../api/use-data.js';
import { BulkDeliveryLocationsDocument } from '../../generated/operations.js';
import { chosenLocation } from '../../requests/delivery-select.js';
import { useOwnPartner } from '../../shell/partner-select.js';

/** The fields besides the list, and the delivery locations that suit them. */
export function useTerms() {
  const form = useForm({
    initialValues: {
      name: '',
      location: '',
      requestingInstitution: useOwnPartner(),
      deliveryLocation: '',
      patronBarcode: '',
      emailAddress: '',
      notes: '',
    },
  });
  const { location, requestingInstitution } = form.values;
  const isRouteKnown = Boolean(location && requestingInstitution);
  const { data } = useData({
    query: BulkDeliveryLocationsDocument,
    variables: { location, requestingInstitution },
    pause: !isRouteKnown,
  });
  const locations = (isRouteKnown && data?.bulkDeliveryLocations) || [];
  const deliveryLocation = chosenLocation(locations, form.values.deliveryLocation);
  return { form, locations, terms: { ...form.values, deliveryLocation } };
}
