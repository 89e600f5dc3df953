<script setup lang="ts">
import { computed } from 'vue';
import type { PageReport } from '../../../engine/inspect/page-report';
import { pickFile } from '../../shared/files';
import { formatCount } from '../../shared/format';
import { useHost } from '../../shared/host-store';
import { inspect, useFiles } from '../../shared/inspect/client';
import ProblemList from '../../shared/inspect/ProblemList.vue';
import { notifyError } from '../../shared/notices';
import AddressLink from '../../shared/widgets/AddressLink.vue';
import PageKindBadge from '../../shared/widgets/PageKindBadge.vue';
import { t } from './messages';

const props = defineProps<{ report: PageReport }>();
const emit = defineEmits<{ defined: [] }>();
const host = useHost();
const files = useFiles();
const view = computed(() => props.report.copies[0]);
const space = computed(() => props.report.space.id);
const problems = computed(() => [...new Set(props.report.copies.flatMap((copy) => copy.problems))]);

async function define(): Promise<void> {
  const file = await pickFile(['sql', 'frm', 'json']);
  if (!file) return;
  await inspect.define({ space: view.value.space, grant: file.grant }).catch(notifyError);
  emit('defined');
}
</script>

<template>
  <div class="heading">
    <div class="row facts" data-page-heading>
      <h2><PageKindBadge :kind="report.doublewrite ? 'doublewrite' : view.kind" /></h2>
      <AddressLink
        v-if="view.index?.index"
        class="ellipsis"
        :to="{ view: 'pages', space: view.space, page: view.page, tree: true }"
      >
        {{ view.index.index.table }} · {{ view.index.index.name }}
      </AddressLink>
      <span v-if="view.index?.level" class="muted">{{ t('level', { n: view.index.level }) }}</span>
      <span v-if="host.running" class="badge" :class="{ warning: report.residence?.dirty }">
        {{ t(report.residence ? (report.residence.dirty ? 'dirty' : 'clean') : 'notInMemory') }}
      </span>
      <span v-if="!report.used" class="badge" :title="t('freedHint')">{{ t('freed') }}</span>
      <span class="grow" />
      <AddressLink :to="{ view: 'tablespaces', space, extent: report.extent, page: report.page }">{{
        t('extent', { n: report.extent })
      }}</AddressLink>
      <AddressLink v-if="report.segment" :to="{ view: 'tablespaces', space, segment: report.segment }">{{
        t('segment', { n: report.segment })
      }}</AddressLink>
      <AddressLink
        v-if="report.lsn > 0"
        :title="t('lsnHint')"
        :to="{ view: 'redo', lsn: report.lsn, space: view.space, page: view.page }"
      >
        {{ t('lsn', { n: formatCount(report.lsn) }) }}
      </AddressLink>
    </div>
    <ProblemList :title="t('damaged')" :problems="problems" />
    <p v-if="report.doublewrite && view.lsn > 0" class="callout">
      {{ t('copyOf') }}
      <AddressLink :to="{ view: 'pages', space: view.space, page: view.page }"
        >{{ files.spaceName(view.space) }} · {{ t('pageNo', { n: view.page }) }}</AddressLink
      >
    </p>
    <div v-if="view.index && (!view.index.exact || report.definitionProblem)" class="callout warning row">
      <span class="grow">{{ view.index.exact ? '' : t('estimated') }} {{ report.definitionProblem }}</span>
      <button v-if="!host.running" @click="define">{{ t('define') }}</button>
    </div>
  </div>
</template>

<style scoped>
.heading {
  display: flex;
  flex-direction: column;
  gap: 6px;
  padding: 8px 12px 0;
}
.facts {
  flex-wrap: wrap;
  gap: 2px 12px;
}
</style>
