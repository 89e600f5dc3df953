<script setup lang="ts">
import { FastForward, Play, StepForward } from '@lucide/vue';
import { computed, ref, useTemplateRef, watch } from 'vue';
import type { StartupEvent } from '../../../../engine/storage/storage';
import { formatCount } from '../../../shared/format';
import { useHost, workspace } from '../../../shared/host-store';
import { useLive } from '../../../shared/use-live';
import AddressLink from '../../../shared/widgets/AddressLink.vue';
import { t } from './messages';
import { stepText } from './step-text';
import { labApi } from './store';

/** Of the many pages that are restored or redone, the list keeps this many of the latest unless asked for all. */
const PAGES_SHOWN = 3;

const host = useHost();
const recovery = useLive(() => undefined, labApi.recovery, { follow: () => null });
const end = useTemplateRef('end');
const nextButton = useTemplateRef('nextButton');
const finishButton = useTemplateRef('finishButton');
const showsAll = ref(false);
const events = computed(() => recovery.data.value?.events ?? []);
const pages = computed(() => events.value.filter(({ kind }) => kind === 'page-recovered'));
const steps = computed(() => {
  const isFolded = ({ kind }: StartupEvent, at: number): boolean =>
    !showsAll.value && kind.startsWith('page-') && events.value[at + PAGES_SHOWN]?.kind === kind;
  return events.value.flatMap((event, at) => (isFolded(event, at) ? [] : { at, event, ...stepText(event) }));
});
const canStep = computed(() => host.status.phase === 'dead' && host.status.cause !== 'failed');
const unlisted = computed(() => (recovery.data.value?.pagesRecovered ?? 0) - pages.value.length);

async function step(pastPages: boolean): Promise<void> {
  // A failure, or an armed crash, shows in the status.
  await labApi.stepRecovery({ pastPages }).catch(() => undefined);
  recovery.refresh();
}

// The button that led here is gone, and each of ours is disabled in its turn: the keyboard goes on to the one that is due.
watch(
  [nextButton, () => events.value.length, () => recovery.data.value?.recovered],
  ([next, , recovered]) => {
    if (document.activeElement?.matches('body, :disabled')) (recovered ? finishButton.value : next)?.focus();
  },
  { flush: 'post' },
);
watch(
  () => events.value.length,
  () => canStep.value && end.value?.scrollIntoView({ block: 'nearest' }),
  { flush: 'post' },
);
</script>

<template>
  <section class="card stack" :aria-label="t('recovery')">
    <div class="row actions">
      <h3>{{ t('recovery') }}</h3>
      <template v-if="canStep">
        <button
          ref="nextButton"
          :class="{ primary: !recovery.data.value?.recovered }"
          :disabled="recovery.data.value?.recovered"
          @click="step(false)"
        >
          <StepForward />{{ t('nextStep') }}
        </button>
        <button :disabled="!events.at(-1)?.kind.startsWith('page-')" @click="step(true)">
          <FastForward />{{ t('restOfPages') }}
        </button>
        <button ref="finishButton" :class="{ primary: recovery.data.value?.recovered }" @click="workspace.restart()">
          <Play />{{ t('finish') }}
        </button>
      </template>
      <button
        v-if="showsAll || steps.length < events.length"
        class="quiet"
        :aria-pressed="showsAll"
        @click="showsAll = !showsAll"
      >
        {{ t('allSteps', { count: events.length }) }}
      </button>
    </div>
    <ol v-if="steps.length > 0">
      <li v-for="{ at, event, title, text, link } in steps" :key="at" :value="at + 1" :data-step="event.kind">
        <strong>{{ title }}</strong>
        <AddressLink v-if="link" class="mono" :to="link.to">{{ link.label }}</AddressLink>
        <details
          v-if="event.kind === 'page-recovered' && event.records.length > 0"
          :open="canStep && at === events.length - 1"
        >
          <summary class="muted">{{ text }}</summary>
          <div class="records scroll mono">
            <div v-for="{ lsn, type, applied } in event.records" :key="lsn" class="row">
              <span class="badge" :class="{ ok: applied }">{{ t(applied ? 'applied' : 'skipped') }}</span>
              <AddressLink :to="{ view: 'redo', lsn }">{{ formatCount(lsn) }}</AddressLink>{{
                recovery.data.value?.typeNames[type]
              }}
            </div>
          </div>
        </details>
        <p v-else class="muted">{{ text }}</p>
      </li>
    </ol>
    <p v-else-if="canStep" class="muted">{{ t('recoveryIntro') }}</p>
    <p v-if="unlisted > 0" class="faint">{{ t('morePages', { count: formatCount(unlisted) }) }}</p>
    <p v-if="host.status.problem" class="callout danger" role="alert">{{ host.status.problem }}</p>
    <div ref="end" />
  </section>
</template>

<style scoped>
ol {
  display: grid;
  gap: 5px;
  margin: 0;
  padding-left: 28px;
}
li::marker {
  color: var(--text-faint);
}
strong {
  margin-right: 8px;
}
summary {
  cursor: pointer;
}
.records {
  display: grid;
  gap: 2px;
  max-height: 130px;
  margin-top: 4px;
}
.actions {
  position: sticky;
  top: 0;
  flex-wrap: wrap;
  margin: -4px 0;
  padding: 4px 0;
  background: var(--surface);
}
</style>
