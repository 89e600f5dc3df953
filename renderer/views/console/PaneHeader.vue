<script setup lang="ts">
import { Eye, Hourglass } from '@lucide/vue';
import { computed, ref } from 'vue';
import type { ConnectionReport } from '../../../main/host/api/console/reports';
import { useHost } from '../../shared/host-store';
import AddressLink from '../../shared/widgets/AddressLink.vue';
import ConnectionChip from '../../shared/widgets/ConnectionChip.vue';
import { t } from './messages';
import ReadViewDetails from './ReadViewDetails.vue';
import type { SavedPane } from './saved-panes';
import { useConsole } from './store';

const LEVELS = ['READ UNCOMMITTED', 'READ COMMITTED', 'REPEATABLE READ', 'SERIALIZABLE'];
const TONES = { active: 'ok', 'partly-committed': 'warning', committed: '', failed: 'danger', aborted: 'danger' };

const props = defineProps<{ pane: SavedPane; info: ConnectionReport | undefined; ready: boolean }>();
const emit = defineEmits<{ run: [sql: string] }>();
const host = useHost();
const store = useConsole();
const showsReadView = ref(false);
const trx = computed(() => props.info?.transaction);
const databases = computed(
  () => new Set([...(store.databases ?? []).map(({ name }) => name), props.pane.database ?? '']),
);

const sqlName = (database: string): string => store.databases?.find(({ name }) => name === database)?.sql ?? database;
const chosen = (event: Event): string => (event.target as HTMLSelectElement).value;
</script>

<template>
  <header>
    <div class="row line">
      <ConnectionChip :name="pane.name" />
      <select
        :aria-label="t('database')"
        :title="t('database')"
        :value="pane.database ?? ''"
        :disabled="!ready"
        @change="emit('run', `USE ${sqlName(chosen($event))}`)"
      >
        <option v-for="name in databases" :key="name" :value="name" :disabled="!name">
          {{ name || t('noDatabase') }}
        </option>
      </select>
      <select
        :aria-label="t('isolation')"
        :title="t('isolationHint')"
        :value="info?.isolation.replace('-', ' ') ?? 'REPEATABLE READ'"
        :disabled="!ready || info?.inTransaction"
        @change="emit('run', `SET SESSION TRANSACTION ISOLATION LEVEL ${chosen($event)}`)"
      >
        <option v-for="level in LEVELS" :key="level">{{ level }}</option>
      </select>
      <span class="grow" />
      <slot />
    </div>
    <div class="row line state" data-transaction>
      <template v-if="trx && (trx.id || trx.state === 'active')">
        <span class="badge" :class="TONES[trx.state]">{{ t(trx.state) }}</span>
        <AddressLink v-if="trx.id" :to="{ view: 'undo', trx: trx.id }">{{ t('trx', { id: trx.id }) }}</AddressLink>
        <span v-else class="faint" :title="t('noIdHint')">{{ t('noId') }}</span>
      </template>
      <span v-else class="faint">{{ t(host.running ? 'noTransaction' : 'noConnection') }}</span>
      <span v-if="info && !info.autocommit" class="badge">{{ t('autocommitOff') }}</span>
      <button v-if="trx?.readView" class="quiet" :aria-pressed="showsReadView" @click="showsReadView = !showsReadView">
        <Eye />{{ t('readView') }} <span class="mono muted">&lt; {{ trx.readView.maxTrxId }}</span>
      </button>
      <AddressLink v-if="info?.waitsFor.length" class="badge warning" :to="{ view: 'locks', holder: pane.name }">
        <Hourglass />{{
          t(info.waitKind === 'row' ? 'waitsFor' : 'waitsForMetadata', { whom: info.waitsFor.join(', ') })
        }}
      </AddressLink>
    </div>
    <ReadViewDetails v-if="showsReadView && trx?.readView" :name="pane.name" :view="trx.readView" />
  </header>
</template>

<style scoped>
header {
  flex: none;
  padding: 4px 8px 2px;
  border-bottom: 1px solid var(--border);
  background: var(--surface-chrome);
  font-size: 12px;
}
.line {
  gap: 4px;
  height: 24px;
  white-space: nowrap;
}
.state {
  gap: 8px;
  overflow: hidden;
}
header .line select {
  field-sizing: content;
  min-width: 0;
  max-width: 170px;
  padding: 0 4px;
  border-color: transparent;
  background: var(--surface-chrome);
  opacity: 1;
}
header .line select:hover:enabled {
  border-color: var(--border-strong);
}
header .line select:disabled {
  appearance: none;
}
.state button {
  min-height: 20px;
  padding: 0 4px;
}
</style>
