<script setup lang="ts">
import { Footprints, PowerOff } from '@lucide/vue';
import { computed, ref, watchEffect } from 'vue';
import { formatBytes, formatCount } from '../../../shared/format';
import { useHost } from '../../../shared/host-store';
import { notifyError } from '../../../shared/notices';
import EmptyState from '../../../shared/widgets/EmptyState.vue';
import { useConsole } from '../../console/store';
import { EXAMPLE_SETUP, EXAMPLES } from './examples';
import { t } from './messages';
import StepList from './StepList.vue';
import StepPictures from './StepPictures.vue';
import StepSlider from './StepSlider.vue';
import { useTrace } from './store';
import TraceTotals from './TraceTotals.vue';

const host = useHost();
const consoles = useConsole();
const trace = useTrace();
const connection = ref('A');
const text = ref('');
watchEffect(() => ([connection.value, text.value] = [trace.connection, trace.sql]));

/** The examples' DDL would commit an open transaction. */
const idle = computed(
  () =>
    consoles.panes.find(({ name }) => !consoles.connections?.some((each) => each.name === name && each.inTransaction))
      ?.name,
);

async function runExample(sql: string): Promise<void> {
  const name = idle.value ?? consoles.paneNamed().name;
  await consoles.run(name, { text: EXAMPLE_SETUP });
  await trace.run(name, sql);
}

function run(): void {
  if (text.value.trim() !== '') trace.run(connection.value, text.value).catch(notifyError);
}
</script>

<template>
  <EmptyState v-if="!host.running" :icon="PowerOff" :title="t('needsEngine')" />
  <div v-else class="column grow">
    <form class="toolbar" @submit.prevent="run">
      <select v-model="connection" :aria-label="t('connection')">
        <option v-for="{ name } in consoles.panes" :key="name">{{ name }}</option>
      </select>
      <textarea
        v-model="text"
        class="mono grow"
        rows="1"
        spellcheck="false"
        :aria-label="t('statement')"
        :placeholder="t('statement')"
        @keydown.enter.exact.prevent="run"
      />
      <button v-if="trace.running" type="button" @click="consoles.runOf(trace.connection).running?.abort()">
        {{ t('cancel') }}
      </button>
      <button v-else type="submit" class="primary"><Footprints aria-hidden="true" />{{ t('run') }}</button>
    </form>
    <p v-if="trace.error" class="callout danger" role="alert">{{ trace.error }}</p>
    <template v-else-if="trace.summary && trace.current">
      <TraceTotals :totals="trace.summary.totals" />
      <p v-if="trace.summary.cut" class="callout warning" role="status">
        {{
          t(`cut_${trace.summary.cut}`, {
            steps: formatCount(trace.summary.limits.steps),
            size: formatBytes(trace.summary.limits.bytes),
          })
        }}
      </p>
      <StepSlider />
      <div class="body grow">
        <StepList />
        <StepPictures :step="trace.current" />
      </div>
    </template>
    <EmptyState v-else-if="!trace.id" :icon="Footprints" :title="t('empty')" :hint="t('emptyHint')">
      <span class="muted">{{ t('tryOne') }}</span>
      <button v-for="(sql, name) in EXAMPLES" :key="name" :title="sql" @click="runExample(sql).catch(notifyError)">
        {{ t(name) }}
      </button>
    </EmptyState>
  </div>
</template>

<style scoped>
textarea {
  max-height: 80px;
  resize: none;
  field-sizing: content;
}
.body {
  display: grid;
  grid-template-columns: minmax(240px, 1fr) minmax(0, 2.1fr);
  grid-auto-rows: minmax(0, 1fr);
}
@container pane (width < 760px) {
  .body {
    grid-template: 170px minmax(0, 1fr) / minmax(0, 1fr);
  }
}
</style>
