<script setup lang="ts">
import { computed } from 'vue';
import { formatBytes, formatCount } from '../shared/format';
import { useHost } from '../shared/host-store';
import AddressLink from '../shared/widgets/AddressLink.vue';
import { t } from './messages';

const MARKS = [
  { name: 'checkpoint', field: 'checkpointLsn', colour: '' },
  { name: 'pagesFlushed', field: 'pagesFlushedLsn', colour: 'var(--green)' },
  { name: 'logFlushed', field: 'flushedLsn', colour: 'var(--blue)' },
  { name: 'current', field: 'lsn', colour: 'var(--orange)' },
] as const;

const host = useHost();
const marks = computed(() => {
  const { pulse } = host;
  if (!pulse) return [];
  return MARKS.map((mark, at) => ({
    ...mark,
    lsn: pulse[mark.field],
    lead: at === 0 ? 0 : pulse[mark.field] - pulse[MARKS[at - 1].field],
  }));
});
</script>

<template>
  <footer class="row" :class="{ stale: !host.running }">
    <template v-if="host.pulse">
      <span class="caption"
        >LSN<template v-if="!host.running"> · {{ t('lastSeen') }}</template></span
      >
      <template v-for="({ name, lsn, lead, colour }, at) in marks" :key="name">
        <span v-if="at > 0" class="span row" :class="{ open: lead > 0 }" :style="{ '--tone': colour }">
          <span v-if="lead > 0">{{ formatBytes(lead) }}</span>
        </span>
        <span :title="t(`${name}Hint`)">
          <span class="muted">{{ t(name) }}</span>{{ ' ' }}
          <AddressLink class="mono" :data-lsn="name" :to="{ view: 'redo', lsn }">{{ formatCount(lsn) }}</AddressLink>
        </span>
      </template>
      <span class="grow" />
      <AddressLink v-if="host.running && host.pulse.lockWaits > 0" class="badge warning" :to="{ view: 'locks' }">
        {{ t('lockWaits', { n: host.pulse.lockWaits }) }}
      </AddressLink>
      <AddressLink :to="{ view: 'bufferPool' }">
        {{ t('dirtyPages', { n: host.pulse.dirtyPages, count: formatCount(host.pulse.dirtyPages) }) }}
      </AddressLink>
      <span class="faint">·</span>
      <AddressLink :to="{ view: 'undo' }" :title="t('historyHint')">
        {{ t('history', { count: formatCount(host.pulse.historyLength) }) }}
      </AddressLink>
    </template>
    <span v-else class="muted ellipsis">{{ host.status.target?.path }}</span>
  </footer>
</template>

<style scoped>
footer {
  flex: none;
  height: 28px;
  padding: 0 12px;
  overflow: hidden;
  border-top: 1px solid var(--border);
  background: var(--surface-chrome);
  font-size: 12px;
  white-space: nowrap;
}
.link:not(.badge) {
  color: var(--text);
}
.stale .link {
  color: var(--text-faint);
}
/* The distance between two LSNs: a hairline where they are equal. */
.span {
  flex: 0 1 96px;
  gap: 0;
  color: var(--tone);
  font-size: 11px;
}
.span > span {
  padding: 0 4px;
}
.span::before,
.span::after {
  content: '';
  flex: 1;
  border-top: 1px solid var(--border-strong);
}
.open::before,
.open::after {
  border-top: 3px solid var(--tone);
}
</style>
