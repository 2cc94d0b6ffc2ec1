namespace VIToolkit.Traffic;

/// <summary>Finds assignment methods by name.</summary>
public static class AssignmentMethods
{
    /// <summary>The twelve variants of Codina, Ibáñez and Barceló (2014), by that paper's names and with its parameters.</summary>
    /// <remarks>
    /// The paper gives no δ for PJBa and PJLS, no α for FKCA and FKMSA, and no limit on the trials of a line search. In MCTT, a is the
    /// inverse of the step, and the printed test always holds; so a rises at once to 1/r, and the step is r = 2.
    /// </remarks>
    public static IReadOnlyList<(string Name, AssignmentMethod Method)> Codina2014 => field ??=
    [
        ("PJBa", new ScaledProjection { Delta = 0.01 }),
        ("PJLS", new ScaledProjection { LineSearch = true }),
        ("PJN", new AllOrNothingDescent()),
        ("FKCA", new SimplicialDecomposition(new Fukushima { Step = 0.5, Rule = DescentStep.Full })),
        ("FKMSA", new SimplicialDecomposition(new Fukushima { Step = 0.5, Rule = DescentStep.Averaging })),
        ("MCTT", new SimplicialDecomposition(new ZhuMarcotte { Step = 2, MaxStep = 2, Rule = DescentStep.Full })),
        ("KHOB", new SimplicialDecomposition(new Khobotov { MaxStep = 10 })),
        ("KHPL", new SimplicialDecomposition(new HeLiaoWang { MaxStep = 10 })),
        ("KHOA", new SimplicialDecomposition(new WangHeLiao { MaxStep = 10 })),
        ("KHNT", new SimplicialDecomposition(new NadezhkinaTakahashi { MaxStep = 10 })),
        ("SLSV", new SimplicialDecomposition(new SolodovSvaiter { Theta = 1.5, Sigma = 0.5 })),
        ("SLTS", new SimplicialDecomposition(new SolodovTsengProjected { MaxStep = 10 })),
    ];

    /// <summary>
    /// The method with a name and optional parameters: <c>gradient-projection</c> or <c>auto</c>; one of <see cref="Codina2014"/>,
    /// as in <c>khpl:gamma=1</c>; or any of the <see cref="MethodCatalogue"/>, which then solves the master problems.
    /// </summary>
    /// <exception cref="ArgumentException">The name or a parameter is unknown, or a value is out of range.</exception>
    public static AssignmentMethod Parse(string text)
    {
        var (name, parameters) = Specification.Parse(text);
        var method = Find(name);
        if (method is SimplicialDecomposition decomposition)
        {
            return decomposition with { Master = MethodParameters.With(decomposition.Master, parameters, MethodCatalogue.Parse) };
        }

        foreach (var (key, value) in parameters)
        {
            var known = Specification.Parse(method.Name).Parameters.Keys;
            method = (method, key.ToUpperInvariant()) switch
            {
                (ScaledProjection projection, "DELTA") => projection with { Delta = Specification.Convert<double>(key, value) },
                (AllOrNothingDescent descent, "TRIALS") => descent with { Trials = Specification.Convert<int>(key, value) },
                _ => throw new ArgumentException(Names.Unknown($"parameter of {name},", key, known)),
            };
        }

        return method;
    }

    private static AssignmentMethod Find(string name)
    {
        if (name is "auto" or "gradient-projection")
        {
            return new GradientProjection();
        }

        List<(string Name, AssignmentMethod Method)> all =
        [
            .. Codina2014.Select(variant => (variant.Name.ToLowerInvariant(), variant.Method)),
            .. MethodCatalogue.All.Select(master => (master.Name, new SimplicialDecomposition(master))),
        ];
        return all.Find(known => known.Name == name).Method
            ?? throw new ArgumentException(Names.Unknown("method", name, all.Select(known => known.Name).Prepend("gradient-projection")));
    }
}
