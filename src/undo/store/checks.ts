// The store can come with a downloaded repository, so nothing in it is used before it has been checked.

import type { Codec } from "../values.ts";

export type Check = (value: unknown) => boolean;

export const isText: Check = (value) => typeof value === "string";
export const isCount: Check = (value) => Number.isSafeInteger(value) && Number(value) >= 0;
export const isFlag: Check = (value) => typeof value === "boolean";

export function optional(check: Check): Check {
  return (value) => value === undefined || check(value);
}

export function listOf(check: Check): Check {
  return (value) => Array.isArray(value) && value.every(check);
}

export function shaped(required: Readonly<Record<string, Check>>, others: Readonly<Record<string, Check>> = {}): Check {
  const checks = [
    ...Object.entries(required),
    ...Object.entries(others).map(([name, check]) => [name, optional(check)] as const),
  ];
  return (value) =>
    typeof value === "object" && value !== null && checks.every(([name, check]) => check(Reflect.get(value, name)));
}

export function matches(pattern: string): Check {
  const whole = new RegExp(`^(?:${pattern})$`);
  return (value) => typeof value === "string" && whole.test(value);
}

/** Stays below its root, and out of any `.git`, also where the file system ignores case or invisible characters. */
export const isPath: Check = (value) =>
  typeof value === "string" &&
  !/\0|(^|\/)(|\.|\.\.|\.git)(\/|$)/i.test(value.replace(/[\u200c-\u200f\u202a-\u202e\u206a-\u206f\ufeff]/g, ""));

/** The value, which the caller takes for a `T`. Throws unless it passes. */
export function checked<T>(value: unknown, check: Check): T {
  if (!check(value)) throw new TypeError("not in the store's format");
  return value as T;
}

export function decoded<T>(codec: Codec<T>, text: unknown): T {
  return checked(codec.read(checked(text, isText)), (value) => value !== undefined);
}
