<script setup lang="ts">
import { Footprints } from '@lucide/vue';
import { useHost } from '../../../shared/host-store';
import { useNavigation } from '../../../shared/navigation';
import { notifyError } from '../../../shared/notices';
import type { SlotProps } from '../../../shared/view';
import { useConsole } from '../../console/store';
import { t } from './messages';
import { useTrace } from './store';

const props = defineProps<{ connection: string; statement: SlotProps['consoleToolbar']['statement'] }>();
const host = useHost();
const consoles = useConsole();
const navigation = useNavigation();
const trace = useTrace();

async function run(): Promise<void> {
  const text = await props.statement();
  if (text.trim() === '') return;
  navigation.go({ view: 'lab', section: 'trace' });
  await trace.run(props.connection, text);
}
</script>

<template>
  <button
    class="quiet"
    :disabled="!host.running || consoles.runOf(connection).running !== null"
    :title="t('traceHint')"
    @click="run().catch(notifyError)"
  >
    <Footprints aria-hidden="true" />{{ t('trace') }}
  </button>
</template>
