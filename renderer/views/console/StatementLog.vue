<script setup lang="ts">
import { Check, Hourglass, X } from '@lucide/vue';
import { computed, nextTick, useTemplateRef, watch } from 'vue';
import type { StatementReport } from '../../../main/host/api/console/reports';
import { formatCount, formatDuration } from '../../shared/format';
import AddressLink from '../../shared/widgets/AddressLink.vue';
import { t } from './messages';
import type { PaneRun } from './pane-run';

const DEADLOCK = 1213;

const { run } = defineProps<{ run: PaneRun }>();
const list = useTemplateRef('list');
const lines = computed(() => [...run.earlier, ...(run.report?.statements ?? [])]);

function outcomeOf({ rows, affectedRows }: StatementReport): string {
  if (rows !== null) return t('rows', { n: rows, count: formatCount(rows) });
  return affectedRows > 0 ? t('affected', { n: affectedRows, count: formatCount(affectedRows) }) : t('ok');
}

watch(
  () => [run.report, run.interruption, run.outlived],
  () => nextTick(() => list.value?.scrollTo({ top: list.value.scrollHeight })),
  { immediate: true },
);
</script>

<template>
  <ol ref="list" class="grow scroll" tabindex="0" :aria-label="t('log')">
    <li v-for="(line, at) in lines" :key="at" :class="{ earlier: at < run.earlier.length }">
      <div class="row">
        <component :is="line.failure ? X : Check" class="mark" :class="line.failure ? 'danger' : 'ok'" />
        <code class="grow ellipsis" :title="line.excerpt">{{ line.excerpt }}</code>
        <span v-if="!line.failure" class="muted" :title="line.info">{{ outcomeOf(line) }}</span>
        <span class="faint numeric time">{{ formatDuration(line.milliseconds) }}</span>
      </div>
      <p v-if="line.failure" class="callout danger" :role="at < run.earlier.length ? undefined : 'alert'">
        {{ t('error', { errno: line.failure.errno, message: line.failure.message }) }}
        <AddressLink
          v-if="line.failure.errno === DEADLOCK && at >= run.earlier.length && !run.outlived"
          :to="{ view: 'locks', deadlock: 0 }"
          >{{ t('seeDeadlock') }}</AddressLink
        >
      </p>
      <p v-for="({ level, errno, message }, n) in line.warnings" :key="n" class="callout warning">
        {{ level }} {{ errno }}: {{ message }}
      </p>
    </li>
    <li
      v-if="run.report?.current && (run.running || run.interruption)"
      class="row"
      :class="{ 'appear-late': run.running }"
    >
      <component :is="run.running ? Hourglass : X" class="mark warning" />
      <code class="grow ellipsis">{{ run.report.current.excerpt }}</code>
    </li>
    <li v-if="run.interruption">
      <p class="callout danger" role="alert">{{ run.interruption }}</p>
    </li>
    <li v-if="run.outlived" class="faint">{{ t('connectionLost') }}</li>
  </ol>
</template>

<style scoped>
ol {
  margin: 0;
  padding: 4px 8px;
  list-style: none;
  font-size: 12px;
}
li {
  padding: 2px 0;
}
.earlier code {
  color: var(--text-faint);
}
.mark {
  color: var(--tone);
}
.time {
  min-width: 46px;
}
.callout {
  margin: 3px 0 3px 22px;
  padding: 4px 8px;
}
</style>
