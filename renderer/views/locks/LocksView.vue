<script setup lang="ts">
import { LockKeyholeOpen, ShieldCheck } from '@lucide/vue';
import { computed } from 'vue';
import type locksArea from '../../../main/host/api/locks';
import type { Places } from '../../shared/address';
import { areaClient } from '../../shared/api';
import { useNavigation } from '../../shared/navigation';
import { appearance } from '../../shared/preferences';
import { useLive } from '../../shared/use-live';
import EmptyState from '../../shared/widgets/EmptyState.vue';
import LiveContent from '../../shared/widgets/LiveContent.vue';
import SegmentedControl from '../../shared/widgets/SegmentedControl.vue';
import CurrentLocks from './CurrentLocks.vue';
import DeadlockStory from './DeadlockStory.vue';
import LockLegend from './LockLegend.vue';
import { t } from './messages';

const api = areaClient<typeof locksArea>('locks');

const props = defineProps<{ place: Places['locks'] }>();
const navigation = useNavigation();
const locks = useLive(() => undefined, api.current);
const count = computed(() => locks.data.value?.deadlockCount ?? 0);
const deadlocks = useLive(() => (props.place.deadlock === undefined ? null : undefined), api.deadlocks, {
  follow: () => count.value,
});
const section = computed({
  get: () => (props.place.deadlock === undefined ? 'now' : 'deadlocks'),
  set: (name) => navigation.go({ view: 'locks', deadlock: name === 'now' ? undefined : 0 }),
});
const sections = computed(() => [
  { value: 'now', label: t('now') },
  { value: 'deadlocks', label: t('deadlocks', { n: count.value }) },
]);
const chosen = computed({
  get: () => Math.min(props.place.deadlock ?? 0, (deadlocks.data.value?.length ?? 1) - 1),
  set: (deadlock) => navigation.go({ view: 'locks', deadlock }),
});
</script>

<template>
  <div class="column grow">
    <div class="toolbar">
      <SegmentedControl v-model="section" :label="t('title')" :options="sections" />
      <select v-if="deadlocks.data.value?.length" v-model="chosen" :aria-label="t('chooseDeadlock')">
        <option v-for="({ time, parties }, at) in deadlocks.data.value" :key="at" :value="at">
          {{
            t('deadlockOf', {
              time: new Date(time).toLocaleTimeString('en-GB'),
              parties: parties.map(({ name }) => name).join(' ⇄ '),
            })
          }}
        </option>
      </select>
      <span class="grow" />
      <LockLegend v-if="section === 'now'" />
    </div>
    <LiveContent v-if="section === 'now'" v-slot="{ data }" :of="locks">
      <CurrentLocks v-if="data.holders.length > 0" :locks="data" :picked="place.holder" />
      <EmptyState v-else :icon="LockKeyholeOpen" :title="t('noLocks')" :hint="t('noLocksHint')">
        <button v-if="!appearance.beside" @click="appearance.beside = true">{{ t('showBeside') }}</button>
      </EmptyState>
    </LiveContent>
    <LiveContent v-else v-slot="{ data }" :of="deadlocks">
      <DeadlockStory v-if="data[chosen]" :key="data[chosen].time" :deadlock="data[chosen]" />
      <EmptyState v-else :icon="ShieldCheck" :title="t('noDeadlocks')" :hint="t('noDeadlocksHint')" />
    </LiveContent>
  </div>
</template>
