export type MemberHints = Readonly<Record<string, unknown>>;
