<script setup lang="ts">
import { ChevronLeft, ChevronRight, FastForward, GraduationCap, RotateCcw, X } from '@lucide/vue';
import { computed, ref, useTemplateRef, watch } from 'vue';
import SplitHandle from '../../../shared/widgets/SplitHandle.vue';
import { localized, t } from './messages';
import ProseText from './ProseText.vue';
import StepLine from './StepLine.vue';
import { useLessons } from './store';

/** A long replay lists only the steps around the one that it has reached. */
const STEPS_LISTED = 100;

const store = useLessons();
const height = ref(220);
const list = useTemplateRef('list');
const nextButton = useTemplateRef('nextButton');

const chapter = computed(() => store.chapters[store.shown]);
const atEnd = computed(() => store.finished && store.shown === store.reached);
const prose = computed(() => {
  const texts = [chapter.value.explanation, atEnd.value ? store.playback!.scenario.conclusion : {}];
  return texts.map(localized).filter(Boolean).join('\n\n');
});
const listed = computed(() => {
  const first = Math.max(chapter.value.first, Math.min(store.position, chapter.value.end) - STEPS_LISTED / 2);
  return Array.from({ length: Math.min(chapter.value.end - first, STEPS_LISTED) }, (_, at) => first + at);
});
const progress = computed(() =>
  store.playback!.isLesson
    ? { at: store.shown + 1, count: store.chapters.length }
    : { at: store.position, count: store.playback!.scenario.steps.length },
);

// Left on the button that began the lesson, Enter would only begin it again.
watch(
  () => store.playback?.scenario,
  () => nextButton.value?.focus(),
  { flush: 'post' },
);
watch(
  () => store.position,
  () =>
    list.value?.querySelector('li:not(.coming):is(:last-child, :has(+ .coming))')?.scrollIntoView({ block: 'nearest' }),
  { flush: 'post' },
);
</script>

<template>
  <template v-if="store.playback">
    <SplitHandle v-model="height" :label="t('playerHeight')" :min="120" :max="640" horizontal reverse />
    <section class="dock column" :aria-label="t('player')" :aria-busy="store.busy" :style="{ height: `${height}px` }">
      <div class="toolbar">
        <GraduationCap aria-hidden="true" />
        <h2 class="ellipsis">{{ localized(store.playback.scenario.title) || store.playback.source }}</h2>
        <span class="muted">{{ t('progress', progress) }}</span>
        <button
          class="icon"
          :disabled="store.shown === 0"
          :aria-label="t('back')"
          :title="t('back')"
          @click="store.shown--"
        >
          <ChevronLeft />
        </button>
        <!-- Never disabled, which would take the keyboard's focus away in the middle of a lesson. -->
        <button
          v-if="!atEnd || store.nextLesson"
          ref="nextButton"
          class="primary"
          :aria-disabled="store.busy"
          @click="atEnd ? store.begin(store.nextLesson!.id) : store.next()"
        >
          {{ t(atEnd ? 'nextLesson' : 'next') }}<ChevronRight />
        </button>
        <button v-if="!store.playback.isLesson && !store.finished" :disabled="store.busy" @click="store.playToEnd">
          <FastForward />{{ t('toEnd') }}
        </button>
        <span class="grow"
          ><span v-if="store.busy" class="muted appear-late">{{ t('working') }}</span></span
        >
        <button class="quiet" :disabled="store.busy" @click="store.beginAgain"><RotateCcw />{{ t('again') }}</button>
        <button class="quiet" @click="store.leave"><X />{{ t('leave') }}</button>
      </div>
      <div class="body grow">
        <div v-if="prose" :key="store.shown" class="prose scroll stack" tabindex="0" aria-live="polite">
          <ProseText :text="prose" />
        </div>
        <ol ref="list" class="grow scroll" tabindex="0">
          <StepLine
            v-for="at in listed"
            :key="at"
            :step="store.playback.scenario.steps[at]"
            :played="store.playback.played[at]"
          />
        </ol>
      </div>
    </section>
  </template>
</template>

<style scoped>
.dock {
  flex: none;
  max-height: 60vh;
}
.toolbar {
  background: var(--surface-chrome);
}
.body {
  display: flex;
}
.prose {
  flex: 0 0 min(40%, 46em);
  gap: 6px;
  padding: 10px 14px;
  border-right: 1px solid var(--border);
  font-size: 14px;
  line-height: 1.55;
}
ol {
  margin: 0;
  padding: 8px 12px;
  list-style: none;
}
</style>
