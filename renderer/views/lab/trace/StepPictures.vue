<script setup lang="ts">
import { computed, ref, shallowRef, useTemplateRef, watch } from 'vue';
import type { StepRequest } from '../../../../engine/lab/trace/step-view';
import type { Step } from '../../../../engine/lab/trace/steps';
import { useFiles } from '../../../shared/inspect/client';
import HexView from '../../../shared/inspect/HexView.vue';
import PageDiagram from '../../../shared/inspect/PageDiagram.vue';
import { differences, pathAt } from '../../../shared/inspect/parts';
import { breadthFor } from '../../../shared/inspect/tree-layout';
import TreePicture from '../../../shared/inspect/TreePicture.vue';
import { useSize } from '../../../shared/use-size';
import { useNavigation } from '../../../shared/navigation';
import { PAGE_KINDS } from '../../../shared/page-kinds';
import { useLive } from '../../../shared/use-live';
import AddressLink from '../../../shared/widgets/AddressLink.vue';
import LiveContent from '../../../shared/widgets/LiveContent.vue';
import PageKindBadge from '../../../shared/widgets/PageKindBadge.vue';
import { t } from './messages';
import StepDetails from './StepDetails.vue';
import { traceApi, useTrace } from './store';

/** The tree, and the step's page before and after it. */
const props = defineProps<{ step: Step }>();
const trace = useTrace();
const files = useFiles();
const navigation = useNavigation();
const size = useSize(useTemplateRef('frame'));

const hexTop = ref(0);
const chosen = shallowRef<Pick<StepRequest, 'page' | 'offset'>>({});
watch(
  () => props.step,
  () => (chosen.value = {}),
  { flush: 'sync' },
);

const view = useLive(
  () => {
    const { event, record } = props.step;
    return trace.id && size.width > 0
      ? { id: trace.id, event, record, ...chosen.value, breadth: breadthFor(size.width) }
      : null;
  },
  traceApi.step,
  { follow: () => null },
);

const sides = computed(() => {
  const { before, after } = view.data.value ?? {};
  if (!after) return [];
  return before
    ? [
        { name: t('before'), page: before, other: after },
        { name: t('after'), page: after, other: before },
      ]
    : [{ name: '', page: after, other: undefined }];
});
const changed = computed(() =>
  sides.value.length === 2 ? differences(sides.value[0].page.bytes, sides.value[1].page.bytes) : [],
);
const changedInTree = computed(() => {
  const pages =
    props.step.kind === 'mtr'
      ? props.step.pages
      : props.step.kind === 'record' && props.step.page
        ? [props.step.page]
        : [];
  return pages.filter(({ space }) => space === view.data.value?.tree?.space).map(({ page }) => page);
});

function pickInTree(page: number): void {
  const space = view.data.value?.tree?.space ?? 0;
  if (changedInTree.value.includes(page)) chosen.value = { page: { space, page } };
}
</script>

<template>
  <div ref="frame" class="pictures scroll">
    <LiveContent v-slot="{ data: { tree, after, offset } }" :of="view">
      <div v-if="tree">
        <div class="row faint caption-line">
          <span class="index">{{ tree.index ? `${tree.index.table} · ${tree.index.name}` : '' }}</span>
          <span class="ellipsis">{{ t('asNow') }}</span>
        </div>
        <TreePicture
          :tree="tree"
          :selected="after?.space === tree.space ? after.page : undefined"
          :changed="changedInTree"
          @pick="pickInTree"
          @open="navigation.go({ view: 'pages', space: tree.space, page: $event })"
        />
      </div>
      <template v-if="after">
        <div class="row">
          <h3 class="grow">
            <PageKindBadge :kind="after.kind"
              >{{ files.spaceName(after.space) }} · {{ t('page') }} {{ after.page }}</PageKindBadge
            >
          </h3>
          <AddressLink :to="{ view: 'pages', space: after.space, page: after.page }">{{ t('openNow') }}</AddressLink>
        </div>
        <div v-for="{ name, page } in sides" :key="name" class="side" :data-side="name">
          <span v-if="name" class="caption">{{ name }}</span>
          <PageDiagram
            class="grow"
            :page="page"
            :offset="offset"
            :changed="changed"
            bare
            @pick="chosen = { ...chosen, offset: $event.start }"
          />
        </div>
        <div class="dumps">
          <div v-for="{ name, page, other } in sides" :key="name" class="column grow">
            <span v-if="name" class="caption">{{ name }}</span>
            <HexView
              v-model:top="hexTop"
              class="grow"
              :label="name || undefined"
              :bytes="page.bytes"
              :parts="page.parts"
              :colour="PAGE_KINDS[after.kind].colour"
              :offset="offset"
              :selection="other ? undefined : pathAt(page.parts, offset ?? -1).at(-1)"
              :other="other?.bytes"
              @pick="chosen = { ...chosen, offset: $event }"
            />
          </div>
        </div>
      </template>
    </LiveContent>
  </div>
  <StepDetails
    :step="step"
    :view="view.data.value"
    @page="chosen = { page: $event }"
    @offset="chosen = { ...chosen, offset: $event }"
  />
</template>

<style scoped>
.pictures {
  display: flex;
  flex-direction: column;
  gap: 4px;
  padding: 6px 10px 0;
  scrollbar-gutter: stable;
}
.caption-line {
  font-size: 11px;
}
.index {
  flex: 1 0 auto;
}
.side {
  display: flex;
  align-items: center;
}
.side > .caption {
  flex: 0 0 52px;
}
.dumps {
  display: flex;
  flex: 1 0 150px;
  min-height: 0;
  margin-top: 4px;
}
</style>
