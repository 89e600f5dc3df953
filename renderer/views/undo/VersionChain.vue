<script setup lang="ts">
import { ArrowDown, Eye, EyeOff } from '@lucide/vue';
import { computed } from 'vue';
import type { VersionChain, ViewVerdict } from '../../../engine/inspect/undo/version-chain';
import { connectionColour } from '../../shared/connections';
import { textWidth } from '../../shared/text-fit';
import AddressLink from '../../shared/widgets/AddressLink.vue';
import ConnectionChip from '../../shared/widgets/ConnectionChip.vue';
import PageKindBadge from '../../shared/widgets/PageKindBadge.vue';
import { t } from './messages';
import { pointerAddress, pointerText } from './roll-pointer';

/** A row's versions, newest at the top. Beside them each read view goes down the chain until it may see one. */
const props = defineProps<{ chain: VersionChain; names: Record<number, string> }>();

/** The same in every version, so that a column's values line up. */
const widths = computed(() =>
  props.chain.columns.map(
    (_, at) => `${Math.max(...props.chain.versions.map(({ values }) => textWidth(values[at]))) * 1.1}px`,
  ),
);

const nameOf = (connection: number): string => props.names[connection] ?? '·';

function ruleText(view: ViewVerdict, at: number): string {
  return t(view.rules[at], { trx: props.chain.versions[at].trxId, min: view.minTrxId, max: view.maxTrxId });
}
</script>

<template>
  <div
    class="chain"
    :style="{ gridTemplateColumns: `minmax(280px, 620px) ${'minmax(170px, 250px) '.repeat(chain.views.length)}` }"
  >
    <h2>
      {{ chain.index.table }} <span class="mono muted">({{ chain.key }})</span>
    </h2>
    <div v-for="view in chain.views" :key="view.connection" class="view">
      <ConnectionChip :name="nameOf(view.connection)" /> <b>{{ t('viewOf') }}</b>
      <p class="mono faint">
        m_ids [{{ view.activeIds.join(', ') }}]<br />min {{ view.minTrxId }} · max {{ view.maxTrxId
        }}<template v-if="view.creatorTrxId"> · creator {{ view.creatorTrxId }}</template>
      </p>
    </div>

    <template v-for="(version, at) in chain.versions" :key="at">
      <section class="card version" :class="{ newest: at === 0, deleted: version.deleted }" data-version>
        <header class="row">
          <b>{{ t('trx', { n: version.trxId }) }}</b>
          <AddressLink v-if="version.writer !== null" class="badge warning" :to="{ view: 'undo', trx: version.trxId }"
            >{{ nameOf(version.writer) }} · {{ t('uncommitted') }}</AddressLink
          >
          <span v-if="version.deleted" class="badge danger">{{ t('deleted') }}</span>
          <span class="grow" />
          <AddressLink :to="{ view: 'pages', ...version.at }">
            <PageKindBadge :kind="at === 0 ? 'leaf' : 'undo'"
              >{{ t(at === 0 ? 'newest' : 'rebuilt') }} {{ version.at.page }}:{{ version.at.offset }}</PageKindBadge
            >
          </AddressLink>
        </header>
        <dl>
          <div
            v-for="(column, position) in chain.columns"
            :key="position"
            :class="{ changed: version.changed.includes(position) }"
          >
            <dt class="muted">{{ column }}</dt>
            <dd class="mono ellipsis" :style="{ width: widths[position] }" :title="version.values[position]">
              {{ version.values[position] }}
            </dd>
          </div>
        </dl>
      </section>
      <div
        v-for="view in chain.views"
        :key="view.connection"
        class="verdict"
        :class="{ sees: view.sees === at, skips: at < view.rules.length && view.sees !== at }"
        :style="{ '--colour': connectionColour(nameOf(view.connection)) }"
        :data-verdict="nameOf(view.connection)"
      >
        <template v-if="at < view.rules.length">
          <b v-if="view.sees === at" class="row"
            ><Eye aria-hidden="true" />{{ t(version.deleted ? 'seesDeleted' : 'sees') }}</b
          >
          <span v-else class="row muted"><EyeOff aria-hidden="true" />{{ t('skips') }}</span>
          <p class="muted">{{ ruleText(view, at) }}</p>
        </template>
      </div>

      <p class="row pointer muted">
        <template v-if="at + 1 < chain.versions.length">
          <ArrowDown aria-hidden="true" /><span class="mono">DB_ROLL_PTR</span>
          <AddressLink class="mono" :to="pointerAddress(version.rollPointer, chain.versions[at + 1].at.space)">{{
            pointerText(version.rollPointer)
          }}</AddressLink>
          <span class="mono faint ellipsis">{{ chain.versions[at + 1].undoType }}</span>
        </template>
        <template v-else>{{ t(chain.end) }}</template>
      </p>
      <div
        v-for="view in chain.views"
        :key="view.connection"
        class="trail muted"
        :class="{ onward: at + 1 < view.rules.length }"
        :style="{ '--colour': connectionColour(nameOf(view.connection)) }"
      >
        <template v-if="view.sees === null && at + 1 === chain.versions.length && chain.end === 'inserted'">{{
          t('seesNone')
        }}</template>
      </div>
    </template>
  </div>
</template>

<style scoped>
.chain {
  display: grid;
  gap: 0 12px;
}
h2,
.view {
  align-self: end;
  padding-bottom: 8px;
}
.view p {
  margin-top: 3px;
  font-size: 11px;
}
.version {
  padding: 7px 10px;
  border-left: 3px solid var(--orange);
}
.newest {
  border-left-color: var(--blue);
}
header {
  flex-wrap: wrap;
  gap: 2px 8px;
}
dl {
  display: flex;
  flex-wrap: wrap;
  gap: 2px 4px;
  margin: 4px -5px 0;
}
dl > div {
  max-width: 100%;
  padding: 1px 5px;
  border-radius: 3px;
}
dt {
  font-size: 11px;
}
dd {
  max-width: 260px;
  margin: 0;
}
.changed {
  background: color-mix(in srgb, var(--orange) 15%, transparent);
  font-weight: 600;
}
.deleted dd {
  text-decoration: line-through;
}
.verdict {
  padding: 7px 9px;
  border: 1px solid transparent;
  border-radius: 6px;
  font-size: 12px;
}
.verdict .row {
  gap: 5px;
}
.skips {
  border: 1px dashed var(--border-strong);
}
.sees {
  border-color: var(--colour);
  background: color-mix(in srgb, var(--colour) 11%, var(--surface));
}
.pointer {
  min-height: 30px;
  padding-left: 14px;
}
.trail {
  font-size: 12px;
}
.onward {
  margin-left: 16px;
  border-left: 2px solid var(--colour);
}
</style>
