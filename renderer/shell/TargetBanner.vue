<script setup lang="ts">
import { computed, ref, watch } from 'vue';
import type { HostStatus } from '../../main/host/protocol';
import { useHost, workspace } from '../shared/host-store';
import { useNavigation } from '../shared/navigation';
import ForeignBanner from './ForeignBanner.vue';
import { t } from './messages';
import RecoveryBanner from './RecoveryBanner.vue';

const host = useHost();
const navigation = useNavigation();
const isCrash = (cause: HostStatus['cause']): boolean => cause === 'killed' || cause === 'power-cut';
const status = computed(() => host.status);
/** The directory whose engine was seen to be killed: its next start is reported even if there was nothing to do. */
const crashed = ref<string>();

watch(status, ({ cause, target }) => cause && (crashed.value = isCrash(cause) ? target?.path : undefined));
</script>

<template>
  <div
    v-if="status.phase === 'dead'"
    class="banner"
    :class="status.cause === 'stopped' ? 'info' : 'danger'"
    role="status"
  >
    <span>{{ t(`${status.cause ?? 'failed'}Banner`, { problem: status.problem }) }}</span>
    <button class="primary" @click="workspace.restart()">
      {{ t(isCrash(status.cause) ? 'restartAndRecover' : 'restart') }}
    </button>
    <button
      v-if="isCrash(status.cause) && navigation.current.view !== 'lab'"
      @click="navigation.go({ view: 'lab', section: 'crash' })"
    >
      {{ t('stepRecovery') }}
    </button>
  </div>
  <ForeignBanner
    v-else-if="status.phase === 'readOnly' && status.target?.kind === 'directory'"
    :path="status.target.path"
  />
  <RecoveryBanner
    v-else-if="status.recovery"
    :key="status.generation"
    :report="status.recovery"
    :after-crash="crashed === status.target?.path"
  />
</template>
