using System.Text.Json;
using VIToolkit.Optimization;
using VIToolkit.Problems;

namespace VIToolkit.Cli;

/// <summary>Turns what a user names on the command line into problems and points, and notes the files that it reads.</summary>
internal sealed class ProblemSource(UsedFiles files)
{
    /// <summary>The problem in a file, of the kind that its extension says, or in the library.</summary>
    public LoadedProblem Load(string name)
    {
        var stem = name.Split(':')[0];
        var isFile = File.Exists(name) || Path.IsPathRooted(name) || stem.AsSpan().ContainsAny('.', '/', '\\');
        if (!isFile)
        {
            return new(ProblemLibrary.Get(name).Problem);
        }

        files.AddInput(name);
        var unzipped = name.EndsWith(".gz", StringComparison.OrdinalIgnoreCase) ? name[..^3] : name;
        return Path.GetExtension(unzipped).ToUpperInvariant() switch
        {
            ".NL" => LoadAmpl(name),
            ".QPS" or ".MPS" or ".SIF" => LoadProgram(name),
            ".MTX" or ".CSV" =>
                throw new ArgumentException($"{name}: A matrix is not a whole problem. Give it as --matrix, with --offset."),
            ".TNTP" => throw new ArgumentException($"{name}: For a traffic network, use 'vitk assign'."),
            _ => new(WithNamedFiles(named => ProblemFile.ReadParametric(name, Toolkit.Registry, named))),
        };
    }

    /// <summary>F(x) = Mx + q from two files, on a set named as in a problem file.</summary>
    public LoadedProblem LoadAffine(string matrixPath, string offsetPath, string set)
    {
        files.AddInput(matrixPath);
        files.AddInput(offsetPath);
        var matrix = MatrixFile.ReadMatrix(matrixPath);
        var offset = MatrixFile.ReadVector(offsetPath);
        AffineOperator map;
        try
        {
            map = new AffineOperator(matrix, offset);
        }
        catch (ArgumentException error)
        {
            throw new InputFileException(matrix.Rows == matrix.Columns ? offsetPath : matrixPath, null, error.Message, error);
        }

        var feasible = WithNamedFiles(named => ProblemFile.ReadSet(set, map.Dimension, Toolkit.Registry, named));
        return new(new VariationalInequality(map, feasible)
        {
            Name = Path.GetFileNameWithoutExtension(matrixPath),
            Registry = Toolkit.Registry,
        });
    }

    /// <summary>A point from a vector file, or from the JSON of an earlier result.</summary>
    public RealVector LoadPoint(string path, int dimension)
    {
        files.AddInput(path);
        var text = TextFile.Read(path);
        var isJson = text.AsSpan().TrimStart().StartsWith('{');
        var point = isJson ? [.. JsonPlace.Parse(path, text)["x"].Items().Select(Number)] : MatrixFile.ParseVector(path, text);
        return point.Count == dimension && Vec.IsFinite(point)
            ? point
            : throw new InputFileException(
                path, null, Invariant($"The start needs {dimension} finite entries; this has {point.Count(double.IsFinite)}."));
    }

    private static double Number(JsonPlace item) =>
        item.Kind == JsonValueKind.Number ? item.Value.GetDouble() : throw item.Expected("a number");

    private static LoadedProblem LoadProgram(string path)
    {
        var model = QpsFile.Read(path);
        return new(model.ToVariationalInequality(), new QuadraticObjective(model.Hessian, model.Linear));
    }

    private LoadedProblem LoadAmpl(string path)
    {
        files.AddInput(Path.ChangeExtension(path, ".col"));
        files.AddInput(Path.ChangeExtension(path, ".row"));
        return new(AmplModel.Read(path).Problem);
    }

    private T WithNamedFiles<T>(Func<NamedFiles, T> read)
    {
        var named = new NamedFiles();
        var result = read(named);
        foreach (var path in named.Paths)
        {
            files.AddInput(path);
        }

        return result;
    }
}
