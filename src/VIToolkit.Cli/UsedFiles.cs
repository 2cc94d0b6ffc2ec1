namespace VIToolkit.Cli;

/// <summary>The files that one command reads and writes. It refuses an output that would replace an input or another output.</summary>
internal sealed class UsedFiles
{
    private const int MaxLinks = 40;

    private static readonly StringComparer PathComparer =
        OperatingSystem.IsWindows() || OperatingSystem.IsMacOS() ? StringComparer.OrdinalIgnoreCase : StringComparer.Ordinal;

    private readonly HashSet<string> _inputs = new(PathComparer);
    private readonly Dictionary<string, string> _outputOptions = new(PathComparer);

    /// <summary>Notes a file that is read. All inputs come before the first output.</summary>
    public void AddInput(string? path)
    {
        if (File.Exists(path))
        {
            _inputs.Add(Resolve(Path.GetFullPath(path), MaxLinks));
        }
    }

    /// <summary>Notes the file that an option is to write.</summary>
    /// <exception cref="ArgumentException">The file is in use already.</exception>
    public void AddOutput(string option, string path)
    {
        var fullPath = Path.GetFullPath(path);
        if (AtomicFile.IsDevice(fullPath))
        {
            return;
        }

        var file = Resolve(fullPath, MaxLinks);
        if (_inputs.Contains(file))
        {
            throw new ArgumentException($"{path}: {option} would overwrite this file, which the command reads. Give another name.");
        }

        if (!_outputOptions.TryAdd(file, option))
        {
            throw new ArgumentException($"{path}: {_outputOptions[file]} and {option} would both write this file. Give two names.");
        }
    }

    /// <summary>The path with its symbolic links followed, those of its folders too.</summary>
    private static string Resolve(string fullPath, int linksLeft)
    {
        if (Path.GetDirectoryName(fullPath) is not { } parent)
        {
            return fullPath;
        }

        var folder = Resolve(parent, linksLeft);
        var path = Path.Combine(folder, Path.GetFileName(fullPath));
        return linksLeft > 0 && new FileInfo(path).LinkTarget is { } target
            ? Resolve(Path.TrimEndingDirectorySeparator(Path.GetFullPath(target, folder)), linksLeft - 1)
            : path;
    }
}
