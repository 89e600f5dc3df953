<script setup lang="ts">
import { computed, ref } from 'vue';
import type { Deadlock } from '../../../engine/inspect/locks';
import { rowAfterKey } from '../../shared/list-keys';
import ConnectionChip from '../../shared/widgets/ConnectionChip.vue';
import { deadlockSteps } from './deadlock-steps';
import { t } from './messages';
import WaitGraph from './WaitGraph.vue';

const { deadlock } = defineProps<{ deadlock: Deadlock }>();
const steps = computed(() => deadlockSteps(deadlock));
const last = steps.value.length - 1;
const reached = ref(last);
const edges = computed(() => steps.value.slice(0, reached.value + 1).flatMap(({ edge }) => edge ?? []));
</script>

<template>
  <div class="grow scroll">
    <div class="story stack padded">
      <div class="card picture">
        <WaitGraph
          :names="deadlock.parties.map(({ name }) => name).sort()"
          :edges="edges"
          :victim="reached === last ? steps[last].name : undefined"
        />
        <input v-model.number="reached" type="range" min="0" :max="last" :aria-label="t('steps')" />
      </div>
      <ol
        tabindex="0"
        :aria-label="t('steps')"
        @keydown="reached = rowAfterKey($event, reached, steps.length) ?? reached"
      >
        <li
          v-for="(step, at) in steps"
          :key="at"
          :class="{ ahead: at > reached }"
          :aria-current="at === reached && 'step'"
          @click="reached = at"
        >
          <span class="faint numeric">{{ at + 1 }}</span>
          <ConnectionChip :name="step.name" />
          <div>
            <p>{{ step.text }}</p>
            <pre v-if="step.statement">{{ step.statement }}</pre>
            <p class="muted">{{ step.why }}</p>
          </div>
        </li>
      </ol>
    </div>
  </div>
</template>

<style scoped>
.story {
  max-width: 820px;
}
.picture {
  display: grid;
  justify-items: center;
  gap: 4px;
}
input {
  width: 240px;
}
ol {
  margin: 0;
  padding: 0;
}
li {
  display: grid;
  grid-template-columns: 16px auto minmax(0, 1fr);
  align-items: start;
  gap: 8px;
  padding: 7px 8px;
  border-radius: var(--radius);
  cursor: pointer;
}
li[aria-current='step'] {
  background: var(--selected);
}
.ahead {
  opacity: 0.45;
}
pre {
  margin: 3px 0;
  padding: 3px 8px;
  border-radius: 3px;
  background: var(--surface-sunken);
  white-space: pre-wrap;
  overflow-wrap: anywhere;
}
</style>
