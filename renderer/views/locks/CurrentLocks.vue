<script setup lang="ts">
import { computed, ref } from 'vue';
import type { CurrentLocks } from '../../../engine/inspect/locks';
import ConnectionChip from '../../shared/widgets/ConnectionChip.vue';
import HolderCard from './HolderCard.vue';
import KeyLine from './KeyLine.vue';
import { t } from './messages';
import { lockPhrase, modeText, reasonSentence } from './sentences';
import WaitGraph from './WaitGraph.vue';

const { locks } = defineProps<{ locks: CurrentLocks; picked?: string }>();
/** The key line whose selection is explained; there is one selection among them all. */
const selectedLine = ref<string>();
const edges = computed(() =>
  locks.waits.flatMap(({ wanted, blockers }) =>
    [...new Set(blockers.map(({ holder }) => holder))].map((to) => ({
      from: wanted.holder,
      to,
      label: modeText(wanted),
    })),
  ),
);
</script>

<template>
  <div class="grow scroll">
    <div class="stack padded">
      <section v-if="locks.waits.length > 0" class="card waits" :aria-label="t('waitsFor')">
        <WaitGraph :edges="edges" />
        <div class="stack grow">
          <h3>{{ t('waitsFor') }}</h3>
          <div v-for="{ wanted, blockers } in locks.waits" :key="wanted.holder" class="wait" data-wait>
            <ConnectionChip :name="wanted.holder" />
            <p>{{ t('waitsSentence', { wanted: lockPhrase(wanted) }) }}</p>
            <template v-for="(held, at) in blockers" :key="at">
              <ConnectionChip :name="held.holder" />
              <p>
                {{ t(held.waiting ? 'blockedByQueued' : 'blockedByHeld', { held: lockPhrase(held) }) }}
                <span class="muted">{{ reasonSentence(held) }}</span>
              </p>
            </template>
          </div>
        </div>
      </section>
      <KeyLine
        v-for="line in locks.lines"
        :key="line.id"
        :line="line"
        :explains="selectedLine === line.id"
        @select="selectedLine = line.id"
      />
      <h3 class="caption">{{ t('holders') }}</h3>
      <div class="holders">
        <HolderCard
          v-for="holder in locks.holders"
          :key="holder.name"
          :holder="holder"
          :picked="holder.name === picked"
        />
      </div>
    </div>
  </div>
</template>

<style scoped>
.waits {
  display: flex;
  flex-wrap: wrap;
  align-items: center;
  gap: 4px 20px;
}
.waits > .stack {
  flex-basis: 300px;
  gap: 8px;
}
.wait {
  display: grid;
  grid-template-columns: auto 1fr;
  align-items: start;
  gap: 4px 8px;
}
.holders {
  display: grid;
  grid-template-columns: repeat(auto-fill, minmax(290px, 1fr));
  gap: 10px;
  margin-top: -6px;
}
</style>
