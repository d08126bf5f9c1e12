import { main } from "./cli/main.ts";
import { ownArguments } from "./process/own-arguments.ts";

process.exit(await main(ownArguments()));
