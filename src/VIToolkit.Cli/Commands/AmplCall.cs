using VIToolkit.Problems;

namespace VIToolkit.Cli;

/// <summary><c>vitk stub -AMPL [key=value …]</c>: how AMPL and Pyomo call a solver. It reads stub.nl and writes stub.sol.</summary>
internal static class AmplCall
{
    private static readonly string[] Keys = ["method", "tol", "max_iter", "time_limit"];

    public static int Run(string[] args, Terminal terminal)
    {
        var words = args.Where(word => word is not ("-AMPL" or "-s")).ToList();
        var stub = words.FirstOrDefault() ?? throw new ArgumentException("Give the model before -AMPL: vitk model.nl -AMPL.");
        stub = stub.EndsWith(".nl", StringComparison.OrdinalIgnoreCase) ? stub[..^3] : stub;

        var fromEnvironment = Environment.GetEnvironmentVariable("vitk_options") ?? "";
        var settings = fromEnvironment.Split((char[]?)null, StringSplitOptions.RemoveEmptyEntries).Concat(words.Skip(1));
        var (method, options) = ReadSettings(settings, terminal);

        var model = AmplModel.Read(stub + ".nl");
        var result = model.Problem.Solve(method, options);
        model.WriteSolution(stub + ".sol", result);
        terminal.Print($"vitk: {result.Message}\n");

        // The caller reads the outcome from the file, and takes any other exit code for a crash.
        return CommandLine.Success;
    }

    private static (Method Method, SolveOptions Options) ReadSettings(IEnumerable<string> settings, Terminal terminal)
    {
        Method method = new Auto();
        var options = new SolveOptions { Cancellation = terminal.Cancellation };
        foreach (var setting in settings)
        {
            if (setting.Split('=', 2) is not [var key, var quoted])
            {
                throw new ArgumentException($"Write the option {TextFile.Quote(setting)} as key=value.");
            }

            // The second names are PATH's, so that a script written for it runs as it is.
            var value = quoted.Trim('"');
            switch (key)
            {
                case "method":
                    method = MethodCatalogue.Parse(value);
                    break;
                case "tol" or "convergence_tolerance":
                    options = options with { Tolerance = Specification.Convert<double>(key, value) };
                    break;
                case "max_iter" or "major_iteration_limit":
                    options = options with { MaxIterations = Specification.Convert<int>(key, value) };
                    break;
                case "time_limit":
                    options = options with { TimeLimit = CommandLine.TimeLimit(Specification.Convert<double>(key, value)) };
                    break;
                default:
                    terminal.Warn($"{Names.Unknown("option", key, Keys)} It is ignored.");
                    break;
            }
        }

        return (method, options);
    }
}
