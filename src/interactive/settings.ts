export { isDumb, readSettings, Settings } from "../interpreter/settings.ts";
