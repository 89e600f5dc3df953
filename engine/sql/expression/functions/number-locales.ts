/** How FORMAT writes a number. */
export interface NumberStyle {
  /** Finds the places in the whole digits where a group mark goes. */
  groups: RegExp;
  groupMark: string;
  point: string;
}

const THOUSANDS = /\B(?=(\d{3})+$)/g;
const LAKHS = /\B(?=(\d\d)*\d{3}$)/g;

export const DEFAULT_NUMBER_STYLE: NumberStyle = { groups: THOUSANDS, groupMark: ',', point: '.' };

/** Read off a MySQL 5.7 server, whose marks are often not those of today's ICU. */
const LOCALES: [style: Partial<NumberStyle>, names: string][] = [
  [
    {},
    `ar_AE ar_BH ar_DZ ar_EG ar_IN ar_IQ ar_JO ar_KW ar_LB ar_LY ar_MA ar_OM ar_QA ar_SD ar_SY ar_TN ar_YE en_AU en_CA
     en_GB en_NZ en_PH en_US en_ZA en_ZW es_US gu_IN he_IL hi_IN ja_JP ko_KR ms_MY th_TH ur_PK zh_CN zh_HK zh_TW`,
  ],
  [{ groups: LAKHS }, 'en_IN ta_IN te_IN'],
  [{ groupMark: '' }, 'ar_SA es_CR es_DO es_GT es_HN es_MX es_NI es_PA es_PE es_PR es_SV sr_RS'],
  [{ groupMark: "'" }, 'de_CH'],
  [{ groupMark: "'", point: ',' }, 'it_CH rm_CH'],
  [{ groupMark: ' ', point: ',' }, 'bg_BG cs_CZ et_EE fi_FI lv_LV mk_MK ru_RU sk_SK sv_FI sv_SE'],
  [
    { groupMark: '.', point: ',' },
    `be_BY da_DK de_BE de_DE de_LU es_AR fo_FO hu_HU id_ID is_IS lt_LT mn_MN nb_NO no_NO ro_RO ru_UA sq_AL tr_TR uk_UA
     vi_VN`,
  ],
  [
    { groupMark: '', point: ',' },
    `ca_ES de_AT el_GR es_BO es_CL es_CO es_EC es_ES es_PY es_UY es_VE eu_ES fr_BE fr_CA fr_CH fr_FR fr_LU gl_ES hr_HR
     it_IT nl_BE nl_NL pl_PL pt_BR pt_PT sl_SI`,
  ],
];

const STYLES = new Map(
  LOCALES.flatMap(([style, names]) =>
    names.split(/\s+/).map((name) => [name.toLowerCase(), { ...DEFAULT_NUMBER_STYLE, ...style }] as const),
  ),
);

export const numberStyleOf = (locale: string): NumberStyle | undefined => STYLES.get(locale.toLowerCase());
