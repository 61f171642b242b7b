import { Text, Timeline } from '@mantine/core';
import { ArrowRight, Check, Clock, Flag, type LucideIcon, Plus, Wrench, X } from 'lucide-react';
import type { ResponseOutcome, TimelineEventFragment } from '../generated/operations.js';
import { Time } from '../ui/format.js';
import { partnerName, STATUSES, STEPS } from './labels.js';

interface Look {
  title: string;
  icon: LucideIcon;
  color: string;
}

const OUTCOMES: Record<ResponseOutcome, Look> = {
  ACCEPTED: { title: 'done', icon: Check, color: 'teal' },
  QUEUED: { title: 'sent', icon: Clock, color: 'brand' },
  REFUSED: { title: 'refused', icon: X, color: 'red' },
  UNCERTAIN: { title: 'reply lost', icon: Clock, color: 'orange' },
  UNREACHABLE: { title: 'no answer', icon: Clock, color: 'orange' },
};

/** Mantine spaces a timeline's entries, and draws the line between them, by this variable. */
const CLOSE_TOGETHER = { '--mantine-spacing-xl': '1rem' };

function lookOf({ kind, status, response }: TimelineEventFragment): Look {
  if (response) {
    const outcome = OUTCOMES[response.outcome];
    return { ...outcome, title: `${STEPS[response.step]}: ${outcome.title}` };
  }
  switch (kind) {
    case 'ACCEPTED':
      return { title: 'Request accepted', icon: Plus, color: 'brand' };
    case 'FLAGGED':
      return { title: 'Flagged for staff', icon: Flag, color: 'orange' };
    case 'REPAIRED':
      return { title: 'Staff stepped in', icon: Wrench, color: 'brand' };
    default:
      return { title: STATUSES[status].label, icon: ArrowRight, color: 'brand' };
  }
}

export function RequestTimeline({ events }: { events: TimelineEventFragment[] }) {
  if (events.length === 0) {
    return (
      <Text size="sm" c="dimmed">
        Nothing has happened to this request since it was taken over from SCSB.
      </Text>
    );
  }
  return (
    <Timeline role="log" aria-label="Timeline" bulletSize={22} lineWidth={2} style={CLOSE_TOGETHER}>
      {events.map((event) => {
        const { title, icon: Icon, color } = lookOf(event);
        const by = event.response ? partnerName(event.response) : event.actor;
        return (
          <Timeline.Item
            key={event.id}
            title={title}
            bullet={<Icon size={12} strokeWidth={3} color="white" />}
            styles={{
              itemBullet: { background: `var(--mantine-color-${color}-filled)`, border: 0 },
            }}
          >
            <Text size="sm">{event.response?.message ?? event.message}</Text>
            <Text size="xs" c="dimmed">
              <Time at={event.at} to="second" />
              {by && ` · ${by}`}
            </Text>
          </Timeline.Item>
        );
      })}
    </Timeline>
  );
}
