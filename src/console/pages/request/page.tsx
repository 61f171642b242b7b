import { useParams } from 'react-router';
import { LiveRequest } from '../../requests/live-request.js';
import { Page } from '../../ui/page.js';

export default function RequestPage() {
  const { id = '' } = useParams();
  return (
    <Page title={`Request ${id}`} parent={{ label: 'Find requests', to: '/requests' }}>
      <LiveRequest id={id} />
    </Page>
  );
}
