<script setup lang="ts">
import { Cog, Eye } from '@lucide/vue';
import { computed } from 'vue';
import type { Step } from '../../../../engine/scenario/scenario';
import type { PlayedStep } from '../../../../main/host/lessons/playback';
import { allTabs } from '../../../shared/view-registry';
import AddressLink from '../../../shared/widgets/AddressLink.vue';
import ConnectionChip from '../../../shared/widgets/ConnectionChip.vue';
import { t as crashText } from '../crash/messages';
import { t } from './messages';
import StatementOutcome from './StatementOutcome.vue';

/** `played` is undefined until the step has been taken. */
const props = defineProps<{ step: Step; played: PlayedStep | undefined }>();

const statement = computed(() => (props.step.action.kind === 'sql' ? props.step.action : null));
const own = computed(() => props.played?.ended.find(({ connection }) => connection === statement.value?.connection));
const others = computed(() => props.played?.ended.filter((ending) => ending !== own.value) ?? []);

const sentence = computed(() => {
  const { action } = props.step;
  if (action.kind === 'sql') return '';
  if (action.kind === 'open') {
    const tab = allTabs().find(({ id }) => id === props.played?.destination?.view);
    return tab ? t('open', { view: tab.title() }) : t('openLater');
  }
  return 'at' in action && action.at
    ? t('at', { crash: t(action.kind), when: crashText(action.at) })
    : t(action.kind, action);
});
</script>

<template>
  <li :class="{ coming: !played }" :data-matches="played?.matches">
    <div class="line">
      <template v-if="statement">
        <ConnectionChip :name="statement.connection" />
        <pre>{{ statement.sql }}</pre>
        <span v-if="statement.repeat > 1" class="badge">{{ t('repeated', { n: statement.repeat }) }}</span>
        <StatementOutcome v-if="own" :outcome="own.outcome" />
        <span v-else-if="played" class="badge warning">{{ t('waits') }}</span>
      </template>
      <template v-else>
        <component :is="step.action.kind === 'open' ? Eye : Cog" class="mark muted" aria-hidden="true" />
        <AddressLink v-if="played?.destination" :to="played.destination">{{ sentence }}</AddressLink>
        <span v-else>{{ played?.problem ?? sentence }}</span>
      </template>
    </div>
    <div v-for="{ connection, outcome } in others" :key="connection" class="line after">
      <ConnectionChip :name="connection" /><span class="muted">{{ t('goesOn') }}</span>
      <StatementOutcome :outcome="outcome" />
    </div>
    <div v-if="played && !played.matches" class="callout warning after">
      {{ t('differs') }}
      <pre>{{ step.recorded.join('\n') || t('done') }}</pre>
    </div>
  </li>
</template>

<style scoped>
li {
  padding: 2px 0;
}
.coming {
  color: var(--text-faint);
}
.line {
  display: flex;
  flex-wrap: wrap;
  align-items: flex-start;
  gap: 2px 8px;
}
.line > pre {
  max-width: calc(100% - 60px);
  max-height: 9em;
  overflow: auto;
  line-height: 18px;
  white-space: pre-wrap;
  overflow-wrap: anywhere;
}
.mark {
  margin: 2px;
}
.after {
  margin: 2px 0 0 26px;
}
</style>
