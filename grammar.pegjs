Script = .*
Statement = .*
