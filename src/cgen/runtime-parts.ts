/** The text of each file in runtime/, by its path there. */
import api from './runtime/api.c?raw';
import baseIo from './runtime/base/io.c?raw';
import baseJob from './runtime/base/job.c?raw';
import baseMap from './runtime/base/map.c?raw';
import baseMemory from './runtime/base/memory.c?raw';
import baseSpan from './runtime/base/span.c?raw';
import checksHeader from './runtime/checks.h?raw';
import graphBlocks from './runtime/graph/blocks.c?raw';
import graphCopy from './runtime/graph/copy.c?raw';
import graphDecode from './runtime/graph/decode.c?raw';
import graphDiscover from './runtime/graph/discover.c?raw';
import graphEncode from './runtime/graph/encode.c?raw';
import graphFrame from './runtime/graph/frame.c?raw';
import graphHints from './runtime/graph/hints.c?raw';
import graphMerge from './runtime/graph/merge.c?raw';
import graphSentinels from './runtime/graph/sentinels.c?raw';
import graphSubobjects from './runtime/graph/subobjects.c?raw';
import graphWalk from './runtime/graph/walk.c?raw';
import packMigrateValues from './runtime/pack/migrate-values.c?raw';
import packMigrate from './runtime/pack/migrate.c?raw';
import packPack from './runtime/pack/pack.c?raw';
import packSchema from './runtime/pack/schema.c?raw';
import sharedBasics from './runtime/shared/basics.c?raw';
import sharedBignum from './runtime/shared/bignum.c?raw';
import sharedBytes from './runtime/shared/bytes.c?raw';
import sharedCommonHeader from './runtime/shared/common.h?raw';
import sharedDecimal from './runtime/shared/decimal.c?raw';
import sharedDisplay from './runtime/shared/display.c?raw';
import sharedOperators from './runtime/shared/operators.c?raw';
import sharedPut from './runtime/shared/put.c?raw';
import sharedScan from './runtime/shared/scan.c?raw';
import sharedStylesDate from './runtime/shared/styles/date.c?raw';
import sharedStylesDigits from './runtime/shared/styles/digits.c?raw';
import sharedStylesInteger from './runtime/shared/styles/integer.c?raw';
import sharedStylesNames from './runtime/shared/styles/names.c?raw';
import sharedStylesPackedDecimal from './runtime/shared/styles/packed-decimal.c?raw';
import sharedStylesScaled from './runtime/shared/styles/scaled.c?raw';
import sharedUnicode from './runtime/shared/unicode.c?raw';
import smallAssignForms from './runtime/small/assign-forms.c?raw';
import smallAssign from './runtime/small/assign.c?raw';
import smallChanges from './runtime/small/changes.c?raw';
import smallFloats from './runtime/small/floats.c?raw';
import smallLeaves from './runtime/small/leaves.c?raw';
import smallPack from './runtime/small/pack.c?raw';
import smallPrint from './runtime/small/print.c?raw';
import smallStyles from './runtime/small/styles.c?raw';
import smallTablesHeader from './runtime/small/tables.h?raw';
import smallText from './runtime/small/text.c?raw';
import smallWalk from './runtime/small/walk.c?raw';
import structdump from './runtime/structdump.c?raw';
import structdumpHeader from './runtime/structdump.h?raw';
import structdumpSmall from './runtime/structdump_small.c?raw';
import structdumpSmallHeader from './runtime/structdump_small.h?raw';
import tablesHeader from './runtime/tables.h?raw';
import textAssign from './runtime/text/assign.c?raw';
import textDrafts from './runtime/text/drafts.c?raw';
import textFlat from './runtime/text/flat.c?raw';
import textIds from './runtime/text/ids.c?raw';
import textLines from './runtime/text/lines.c?raw';
import textOutput from './runtime/text/output.c?raw';
import textPaths from './runtime/text/paths.c?raw';
import textPutValues from './runtime/text/put-values.c?raw';
import textReader from './runtime/text/reader.c?raw';
import textReferences from './runtime/text/references.c?raw';
import textScan from './runtime/text/scan.c?raw';
import textScanner from './runtime/text/scanner.c?raw';
import textTakeValues from './runtime/text/take-values.c?raw';
import textWriter from './runtime/text/writer.c?raw';
import valuesFloatDigits from './runtime/values/float-digits.c?raw';
import valuesFloats from './runtime/values/floats.c?raw';
import valuesIntegers from './runtime/values/integers.c?raw';
import valuesQuickDecimal from './runtime/values/quick-decimal.c?raw';
import valuesWide from './runtime/values/wide.c?raw';

export const RUNTIME_PARTS: Readonly<Record<string, string | undefined>> = {
  'api.c': api,
  'base/io.c': baseIo,
  'base/job.c': baseJob,
  'base/map.c': baseMap,
  'base/memory.c': baseMemory,
  'base/span.c': baseSpan,
  'checks.h': checksHeader,
  'graph/blocks.c': graphBlocks,
  'graph/copy.c': graphCopy,
  'graph/decode.c': graphDecode,
  'graph/discover.c': graphDiscover,
  'graph/encode.c': graphEncode,
  'graph/frame.c': graphFrame,
  'graph/hints.c': graphHints,
  'graph/merge.c': graphMerge,
  'graph/sentinels.c': graphSentinels,
  'graph/subobjects.c': graphSubobjects,
  'graph/walk.c': graphWalk,
  'pack/migrate-values.c': packMigrateValues,
  'pack/migrate.c': packMigrate,
  'pack/pack.c': packPack,
  'pack/schema.c': packSchema,
  'shared/basics.c': sharedBasics,
  'shared/bignum.c': sharedBignum,
  'shared/bytes.c': sharedBytes,
  'shared/common.h': sharedCommonHeader,
  'shared/decimal.c': sharedDecimal,
  'shared/display.c': sharedDisplay,
  'shared/operators.c': sharedOperators,
  'shared/put.c': sharedPut,
  'shared/scan.c': sharedScan,
  'shared/styles/date.c': sharedStylesDate,
  'shared/styles/digits.c': sharedStylesDigits,
  'shared/styles/integer.c': sharedStylesInteger,
  'shared/styles/names.c': sharedStylesNames,
  'shared/styles/packed-decimal.c': sharedStylesPackedDecimal,
  'shared/styles/scaled.c': sharedStylesScaled,
  'shared/unicode.c': sharedUnicode,
  'small/assign-forms.c': smallAssignForms,
  'small/assign.c': smallAssign,
  'small/changes.c': smallChanges,
  'small/floats.c': smallFloats,
  'small/leaves.c': smallLeaves,
  'small/pack.c': smallPack,
  'small/print.c': smallPrint,
  'small/styles.c': smallStyles,
  'small/tables.h': smallTablesHeader,
  'small/text.c': smallText,
  'small/walk.c': smallWalk,
  'structdump.c': structdump,
  'structdump.h': structdumpHeader,
  'structdump_small.c': structdumpSmall,
  'structdump_small.h': structdumpSmallHeader,
  'tables.h': tablesHeader,
  'text/assign.c': textAssign,
  'text/drafts.c': textDrafts,
  'text/flat.c': textFlat,
  'text/ids.c': textIds,
  'text/lines.c': textLines,
  'text/output.c': textOutput,
  'text/paths.c': textPaths,
  'text/put-values.c': textPutValues,
  'text/reader.c': textReader,
  'text/references.c': textReferences,
  'text/scan.c': textScan,
  'text/scanner.c': textScanner,
  'text/take-values.c': textTakeValues,
  'text/writer.c': textWriter,
  'values/float-digits.c': valuesFloatDigits,
  'values/floats.c': valuesFloats,
  'values/integers.c': valuesIntegers,
  'values/quick-decimal.c': valuesQuickDecimal,
  'values/wide.c': valuesWide,
};
