version: v2
modules:
  - path: proto
lint:
  use:
    - STANDARD
  # Arrow Flight's names are fixed by Arrow.
  ignore:
    - proto/arrow
breaking:
  use:
    - FILE
  # Release 0.1.0 had none of these options. Those for C# and Java spell out the names that it got by default, and Go
  # could not be generated without one.
  except:
    - FILE_SAME_CSHARP_NAMESPACE
    - FILE_SAME_GO_PACKAGE
    - FILE_SAME_JAVA_PACKAGE
