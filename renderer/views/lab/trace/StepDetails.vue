<script setup lang="ts">
import { computed } from 'vue';
import type { StepView } from '../../../../engine/lab/trace/step-view';
import type { Step } from '../../../../engine/lab/trace/steps';
import type { PageAddress } from '../../../../engine/lab/trace/trace';
import { formatCount } from '../../../shared/format';
import { explain, partTitle } from '../../../shared/inspect/glossary/glossary';
import PartFields from '../../../shared/inspect/PartFields.vue';
import { covers } from '../../../shared/inspect/parts';
import AddressLink from '../../../shared/widgets/AddressLink.vue';
import DetailsPanel from '../../../shared/widgets/DetailsPanel.vue';
import PageKindBadge from '../../../shared/widgets/PageKindBadge.vue';
import { t } from './messages';
import { stepSentences, stepTitle } from './step-text';

const props = defineProps<{ step: Step; view: StepView | null }>();
const emit = defineEmits<{ page: [page: PageAddress]; offset: [offset: number] }>();

const title = computed(() =>
  props.step.kind === 'statement'
    ? t('statement')
    : props.step.kind === 'record'
      ? props.step.type
      : stepTitle(props.step),
);
const nameOf = (part: { name: string; label?: string }): string =>
  part.name === 'column' ? (part.label ?? '') : `${partTitle(part)} ${part.label ?? ''}`;
</script>

<template>
  <DetailsPanel :title="title">
    <pre v-if="step.kind === 'statement'">{{ step.sql }}</pre>
    <p v-for="sentence in stepSentences(step)" :key="sentence" class="muted">{{ sentence }}</p>
    <p v-if="(step.kind === 'mtr' || step.kind === 'record') && step.endLsn > step.lsn">
      {{ t('lsn') }}
      <AddressLink class="mono" :to="{ view: 'redo', lsn: step.endLsn }"
        >{{ formatCount(step.lsn) }} → {{ formatCount(step.endLsn) }}</AddressLink
      >
    </p>
    <PartFields v-if="step.kind === 'record'" :parts="step.fields" />
    <div v-if="step.kind === 'mtr' && step.pages.length > 1" class="pages" role="group" :aria-label="t('pages')">
      <button
        v-for="{ space, page, kind } in step.pages"
        :key="`${space}:${page}`"
        :aria-pressed="view?.after?.space === space && view.after.page === page"
        @click="emit('page', { space, page })"
      >
        <PageKindBadge :kind="kind">{{ space }}:{{ page }}</PageKindBadge>
      </button>
    </div>
  </DetailsPanel>
  <DetailsPanel v-if="view?.before" :title="t('changes')">
    <p v-if="view.changes.length === 0" class="muted">{{ t('noChange') }}</p>
    <div class="changes">
      <button
        v-for="(change, at) in view.changes"
        :key="at"
        class="list-item"
        :aria-pressed="covers(change, view.offset ?? -1)"
        :title="explain(change.name)"
        @click="emit('offset', change.start)"
      >
        <span class="ellipsis"
          ><span v-if="change.within" class="faint">{{ nameOf(change.within) }} · </span>{{ nameOf(change) }}</span
        >
        <span class="mono ellipsis">
          <span v-if="change.before === null" class="badge ok">{{ t('made') }}</span>
          <span v-else class="muted">{{ change.before }} →</span>
          {{ change.after }}
        </span>
      </button>
    </div>
  </DetailsPanel>
</template>

<style scoped>
pre {
  max-height: 200px;
  overflow: auto;
  white-space: pre-wrap;
}
.pages {
  display: flex;
  flex-wrap: wrap;
  gap: 4px;
}
.changes {
  margin: 0 -12px;
}
button.list-item {
  flex-wrap: wrap;
  justify-content: space-between;
  gap: 0 8px;
  padding: 2px 12px;
  color: inherit;
  font-size: 12px;
}
</style>
