// Resolves `..` in a path as the operating system does.

/**
 * `path` with each `name/..` resolved by way of `realPath`. After a symbolic link, `..` is the
 * parent of the link's target. Node's `path` functions just drop the name, and so does Deno
 * whenever it checks a permission, which leads to another file.
 */
export function resolveParents(path: string, realPath: (path: string) => string): string {
  const names = path.split("/");
  const firstName = names.findIndex((name) => !/^\.{0,2}$/.test(name));
  const up = firstName < 0 ? -1 : names.indexOf("..", firstName);
  if (up < 0) return path;
  const parent = realPath(names.slice(0, up).join("/")).replace(/[/\\][^/\\]*$/, "");
  return resolveParents([parent, ...names.slice(up + 1)].join("/") || "/", realPath);
}
