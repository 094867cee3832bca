/** One of DALiuGE's apps by its path below `dlg.apps`. Its first releases were called dfms. */
export function daliugeApp(path: string, ...otherNames: string[]): { dropclass: string; aliases: string[] } {
  return { dropclass: `dlg.apps.${path}`, aliases: [`dfms.apps.${path}`, ...otherNames] };
}
