/** Which attributes we know, and whether they bear on layout. */

const OBEYED = 'aligned packed mode vector_size counted_by scalar_storage_order ms_struct gcc_struct';

const HARMLESS =
  'abi_tag access alias alloc_align alloc_size always_inline annotate artificial availability btf_decl_tag btf_type_tag ' +
  'cdecl cleanup cold common const constructor deprecated designated_init destructor dllexport dllimport ' +
  'enum_extensibility error externally_visible fallthrough fastcall flag_enum flatten format format_arg gnu_inline ' +
  'guarded_by hot interrupt leaf long_call malloc may_alias maybe_unused ms_abi naked no_instrument_function ' +
  'no_randomize_layout noalias nocommon noderef nodiscard novtable noinit noinline nonnull nonstring noreturn nothrow ' +
  'optimize pcs preserve_access_index progmem pure regparm restrict retain returns_nonnull returns_twice section ' +
  'selectany sentinel stdcall strict_flex_array sysv_abi target thiscall thread transparent_union unavailable ' +
  'unused used visibility warn_if_not_aligned warn_unused_result warning weak weakref';

const REFUSED =
  '[[no_unique_address]] [[msvc::no_unique_address]] __declspec(empty_bases) address_space copy ext_vector_type hardbool matrix_type neon_vector_type randomize_layout altivec';

/** `__packed__` is `packed`. */
export function plainName(spelling: string): string {
  return /^__(.+)__$/.exec(spelling)?.[1] ?? spelling;
}

const isIn = (list: string, name: string): boolean => ` ${list} `.includes(` ${name} `);

export const isObeyed = (name: string): boolean => isIn(OBEYED, name);

export const isHarmless = (name: string): boolean => isIn(HARMLESS, name);

/** Whether it changes layout in a way that we do not model. */
export const isRefused = (name: string): boolean => isIn(REFUSED, name);

export function isKnownAttribute(spelling: string): boolean {
  return isObeyed(plainName(spelling)) || isHarmless(plainName(spelling));
}
